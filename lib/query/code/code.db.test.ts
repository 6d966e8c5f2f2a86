import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { qualifiedName } from '@/lib/catalog/lookup';
import { sql } from '@/lib/db/sql';
import { declareAwkward } from '@/testing/fixtures/awkward';
import { runCode } from '@/testing/fixtures/copied-code';
import { addRandomRows } from '@/testing/fixtures/random-rows';
import { openLab, targets } from '@/testing/lab';
import { withAddedColumns } from '../added-columns';
import { refusalOf } from '../attempt';
import { valueRestriction } from '../restriction/build';
import { printRelated } from '../restriction/print';
import { joinableTables, relatedTables, routeChoices } from '../routes/choose';
import { fetchRows } from '../rows';
import { summarise } from '../summary/summary';
import { aggregateFunctions } from '../types';
import { queryAsCode } from './code';

describe.each(targets.filter(({ name }) => name !== 'mariadb-legacy' && name !== 'mysql-modern'))(
  'copied code returns the rows that we show, on $name',
  (target) => {
    let lab, context, stored, tables;
    const table = (className: string) => tables.find((one) => one.className === className);
    const select = async (of, where: string, more = {}) =>
      (await fetchRows(context, of, { where, ...more })).rows;
    const sorted = (rows) => rows.map((row) => JSON.stringify(Object.entries(row).sort())).sort();

    beforeAll(async () => {
      lab = await openLab(target);
      const { keys, other } = await declareAwkward(lab);
      context = await lab.context();
      stored = await addRandomRows(context, [keys, other]);
      tables = [...stored.keys()]
        .map((id) => context.catalog.tables[id])
        // On PostgreSQL, DataJoint cannot fetch a uuid.
        .filter(({ primaryKey }) => target.engine !== 'postgres' || !primaryKey.includes('merge_id'));
    });
    afterAll(() => lab.close());

    // Draws from a list of numbers, since each choice depends on those before it.
    function randomQuery(draws: number[]) {
      const pick = (items) => items[draws.pop()! % items.length];
      const routeTo = (from, to) =>
        pick([...routeChoices(context.catalog, from, to).choices.map(({ via }) => via), 'any']);
      const restriction = (of, depth: number): string => {
        const relatives = relatedTables(context.catalog, of);
        const kind =
          depth === 0 || relatives.length === 0 ? 'value' : pick(['value', 'has', 'has', 'not', 'and', 'or']);
        if (kind === 'not') return `not (${restriction(of, depth)})`;
        if (kind === 'and' || kind === 'or')
          return `(${restriction(of, depth - 1)} ${kind} ${restriction(of, depth)})`;
        if (kind === 'value') {
          const { name } = pick(of.attributes);
          return valueRestriction(name, pick(stored.get(of.id))[name]).replace(
            ' = ',
            pick([' = ', ' != ', ' <= ']),
          );
        }
        const other = pick(relatives).table;
        return `has ${printRelated(qualifiedName(other), pick([true, false]) ? restriction(other, depth - 1) : '', routeTo(of, other))}`;
      };
      const of = pick(tables.filter(({ className }) => className !== 'Namesake'));
      const other = pick(relatedTables(context.catalog, of)).table;
      const counted = printRelated(
        qualifiedName(other),
        pick([true, false]) ? restriction(other, 1) : '',
        routeTo(of, other),
      );
      const parent = pick(
        joinableTables(context.catalog, of).filter(
          ({ className }) => className === 'Animal' && !of.primaryKey.includes('merge_id'),
        ),
      );
      const via = parent && routeChoices(context.catalog, of, parent).choices[0].via;
      const add = pick([
        '',
        '',
        `n: count of ${counted}`,
        `n: count of ${counted}, twice: n * 2${parent ? `, label: tag of ${printRelated('Animal', '', via)}` : ''}`,
      ]);
      return { of, query: { add, where: restriction(of, 2) + (add ? pick(['', ' or n > 1']) : '') } };
    }

    test('for random queries, in DataJoint and as SQL', async () => {
      let withRows = 0;
      for (const draws of fc.sample(fc.noBias(fc.array(fc.nat(9999), { minLength: 400, maxLength: 400 })), {
        seed: 8,
        numRuns: 60,
      })) {
        const { of, query } = randomQuery(draws);
        const about = `${of.className}: ${JSON.stringify(query)}`;
        const ours = await select(of, query.where, query);
        expect(sorted(await runCode(lab, context, of, query)), about).toEqual(sorted(ours));
        expect(
          await context.db.query(sql.raw((queryAsCode(context, of, query).sql as any).code)),
          about,
        ).toHaveLength(ours.length);
        withRows += Number(ours.length > 0);
      }
      expect(withRows).toBeGreaterThan(30);
    });

    /** DataJoint adds the primary key to any projection, so only our columns are compared. */
    async function expectSameRows(of, query) {
      const ours = await select(of, query.where, query);
      const names = Object.keys(ours[0]);
      // A sum is a whole number to one driver and a decimal to another.
      const lines = (rows) => rows.map((row) => names.map((name) => String(row[name])).join('|')).sort();
      const theirs = await runCode(lab, context, of, query);
      expect(lines(theirs), `${of.className}: ${JSON.stringify(query)}`).toEqual(lines(ours));
    }
    const routesOf = (from, to) =>
      routeChoices(context.catalog, from, to).choices.map(({ via }) =>
        printRelated(qualifiedName(to), '', via),
      );

    test('for a join of every ancestor by every route', async () => {
      let joins = 0;
      for (const of of tables) {
        const columns = joinableTables(context.catalog, of)
          .flatMap((other) =>
            routesOf(of, other).map((route) => `${other.attributes.at(-1).name} of ${route}`),
          )
          .filter((column) => !refusalOf(() => withAddedColumns(context.catalog, of, `c: ${column}`)));
        if (columns.length > 0)
          await expectSameRows(of, { add: columns.map((one, at) => `c${at}: ${one}`).join() });
        joins += columns.length;
      }
      expect(joins).toBeGreaterThan(30);
    });

    test('for every measure, and every descendant by every route', async () => {
      let aggregates = 0;
      for (const of of tables) {
        const below = relatedTables(context.catalog, of).filter(({ relation }) => relation === 'downstream');
        const columns = below.flatMap(({ table: other }) => {
          const number = other.attributes.findLast(({ type }) => type.kind === 'integer');
          return routesOf(of, other).map((route) => {
            const measure = aggregateFunctions[aggregates++ % aggregateFunctions.length];
            return `${number ? `${measure}(${number.name})` : 'count'} of ${route}`;
          });
        });
        for (let some; (some = columns.splice(0, 6)).length > 0;)
          await expectSameRows(of, { add: some.map((one, at) => `c${at}: ${one}`).join() });
      }
      expect(aggregates).toBeGreaterThan(60);
    });

    test.each([
      { columns: 'tag' },
      { columns: 'mouse:animal_id,tag', sort: '-born' },
      { columns: 'animal_id,again:animal_id,one:tag,two:tag' },
      { columns: 'tag:born,born:tag', where: 'tag is not null' },
      { columns: 'from:born,lambda:n', add: 'n: count of Scan', where: 'n > 0 and not has Death' },
      { columns: 'day:born,copy,plus,fixed', add: 'copy: born, plus: animal_id + 1, fixed: 2.5' },
      { add: 'scan_id: max(scan_id) of Scan, died: max(died) of Death', where: 'has Seg.Round' },
    ])('for the projection %j', (query) => expectSameRows(table('Animal'), query));

    test.each([
      { measures: 'count,max(born)' },
      { by: 'user_id', where: 'has Scan' },
      { by: 'month(born),user_id', measures: 'count(tag),sum(animal_id),mean(animal_id),min(tag)' },
      { by: 'n', add: 'n: count of Scan, twice: n * 2', measures: 'count,mean(twice)', where: 'n < 9' },
      { by: 'n,animal_id', add: 'n: count of Seg.Score via any', measures: 'max(n)' },
    ])('for the summary %j', async (query) => {
      const { groups } = await summarise(context, table('Animal'), query);
      const lines = (rows) => rows.map((values) => values.map(String).join('|')).sort();
      const ours = lines(groups.map(({ by, measures }) => [...by, ...measures]));
      const { code } = queryAsCode(context, table('Animal'), query).sql as any;
      const bySql = await context.db.query(sql.raw(code));
      expect(lines(bySql.map(Object.values))).toEqual(ours);
      const byPython = await runCode(lab, context, table('Animal'), query);
      expect(lines(byPython.map((row) => Object.keys(bySql[0]).map((name) => row[name])))).toEqual(ours);
    });

    test('with chosen, renamed and sorted columns', async () => {
      const query = {
        add: "born: born of Animal, best: max(score) of Seg.Score, who: user_id of Animal, n: count of Animal.Mark(not has Animal(tag contains '%'))",
        columns: 'animal_id,scan:scan_id,class:born,best,who,n',
        sort: '-n,-scan_id',
      };
      expect(await runCode(lab, context, table('Scan'), query)).toMatchObject(
        await select(table('Scan'), '', query),
      );
    });

    test('and reads as a person would write it', () => {
      const code: any = queryAsCode(context, table('Scan'), {
        where: "has Animal(tag = 'x1') and not has Seg",
      });
      const module = table('Scan').schema;
      const tag = target.engine === 'postgres' ? `'"tag" = \\'x1\\''` : '"`tag` = \'x1\'"';
      expect(code.python.code.replace(/\s+/g, ' ')).toContain(
        `${module}.Scan - ${module}.Seg & (${module}.Animal & ${tag})`,
      );
      if (target.engine === 'postgres') expect(code.matlab.unavailable).toMatch(/PostgreSQL/);
      else
        expect(code.matlab.code).toContain(
          `- proj(${module}.Seg) ...\n    & proj(${module}.Animal & '\`tag\` = ''x1''');`,
        );
    });
  },
);
