import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parentKeys, qualifiedName } from '@/lib/catalog/lookup';
import { keyOf } from '@/lib/values/format';
import { declareAwkward } from '@/testing/fixtures/awkward';
import { addRandomRows } from '@/testing/fixtures/random-rows';
import { openLab, targets } from '@/testing/lab';
import { downstreamOf, relatedTo, upstreamOf } from './lineage';
import { keysRestriction } from './restriction/build';
import { printRelated } from './restriction/print';
import { routeChoices } from './routes/choose';
import { fetchRows } from './rows';

describe.each(targets.filter(({ name }) => name !== 'mariadb-legacy' && name !== 'mysql-modern'))(
  'related rows on $name',
  (target) => {
    let lab, context, stored, tables;
    const table = (className: string) => tables.find((one) => one.className === className);
    const rowsOf = (className: string) => stored.get(table(className).id);
    const select = async (of, where: string, more = {}) =>
      (await fetchRows(context, of, { where, ...more })).rows;
    const sorted = (rows) => rows.map((row) => JSON.stringify(Object.entries(row).sort())).sort();

    beforeAll(async () => {
      lab = await openLab(target);
      const { keys, other } = await declareAwkward(lab);
      context = await lab.context();
      stored = await addRandomRows(context, [keys, other]);
      tables = [...stored.keys()].map((id) => context.catalog.tables[id]);
    });
    afterAll(() => lab.close());

    /** The oracle: the row and all that it refers to, found row by row and key by key. */
    function lineOf(of, row, found = new Set<object>()) {
      found.add(row);
      for (const key of parentKeys(context.catalog, of.id)) {
        const parent = stored
          .get(key.parent)
          .find((one) => key.attributes.every((pair) => one[pair.parent] === row[pair.child]));
        if (parent) lineOf(context.catalog.tables[key.parent], parent, found);
      }
      return found;
    }
    const plainlyAbove = (of) =>
      tables.filter(
        (one) =>
          one !== of &&
          stored.get(of.id).some((row) => stored.get(one.id).some((above) => lineOf(of, row).has(above))),
      );
    const has = (other, rows, via: any = []) =>
      `has ${printRelated(qualifiedName(other), keysRestriction(rows.map((row) => keyOf(other, row))), via)}`;

    async function expectHas(className: string, where: string, keeps) {
      const expected = rowsOf(className).filter(keeps);
      expect(expected.length).toBeGreaterThan(0);
      expect(await select(table(className), where)).toEqual(expected);
      expect(await select(table(className), `not ${where}`)).toEqual(
        rowsOf(className).filter((row) => !keeps(row)),
      );
    }

    test('has and not has split the rows as a walk of the foreign keys does, up and down', async () => {
      let pairs = 0;
      for (const lower of tables) {
        for (const upper of plainlyAbove(lower)) {
          const [lows, ups] = [lower, upper].map((one) => stored.get(one.id).filter((_, at) => at % 2 === 0));
          const routes = routeChoices(context.catalog, lower, upper).choices;
          // Routes through the parts of a master are tested below.
          if (routes.some(({ description }) => /→ (Seg|Merged|User)\.\w+.* →/.test(description))) continue;
          await expectHas(lower.className, has(upper, stored.get(upper.id), 'any'), (row) =>
            stored.get(upper.id).some((up) => lineOf(lower, row).has(up)),
          );
          expect(await select(lower, has(upper, ups, 'any'))).toEqual(
            stored.get(lower.id).filter((row) => ups.some((up) => lineOf(lower, row).has(up))),
          );
          await expectHas(upper.className, has(lower, stored.get(lower.id), 'any'), (row) =>
            stored.get(lower.id).some((low) => lineOf(lower, low).has(row)),
          );
          expect(await select(upper, `not ${has(lower, lows, 'any')}`)).toEqual(
            stored.get(upper.id).filter((row) => !lows.some((low) => lineOf(lower, low).has(row))),
          );
          pairs++;
        }
      }
      expect(pairs).toBeGreaterThan(40);
    });

    test('renamed keys are told apart, and a namesake is no relation', async () => {
      await expectHas('Pair', 'has Cell(cell_id = 2) via pre', (row) => row.pre === 2);
      await expectHas('Cell', 'has Pair(pre = 1) via post', (row) =>
        rowsOf('Pair').some(({ pre, post }) => pre === 1 && post === row.cell_id),
      );
      await expectHas('Swapped', 'has Pair(pre = 2)', (row) => row.post === 2);
      await expect(select(table('Pair'), 'has Cell')).rejects.toMatchObject({ code: 'ambiguous' });
      await expect(select(table('Namesake'), 'has Animal')).rejects.toThrow(/only share a name/);
    });

    test('a shared parent relates two tables, and NULL references relate nothing', async () => {
      await expectHas('Scan', 'has Death', (row) =>
        rowsOf('Death').some(({ animal_id }) => animal_id === row.animal_id),
      );
      await expectHas('Animal', 'has Duty(shift = 1)', (row) => row.user_id === 'a');
      await expectHas('Animal', "has Animal(tag != 'x1')", (row) => row.tag !== null && row.tag !== 'x1');
    });

    const sourcesOf = (merge_id) =>
      [...rowsOf('Merged.FromSeg'), ...rowsOf('Merged.FromBand')].filter(
        (part) => part.merge_id === merge_id,
      );

    test('a merge table is crossed both ways, by all of its parts', async () => {
      await expectHas('Summary', 'has Animal(animal_id > 2)', (row) =>
        sourcesOf(row.merge_id).some(({ animal_id }) => animal_id > 2),
      );
      await expectHas('Scan', 'has Summary', (row) =>
        rowsOf('Summary')
          .flatMap(({ merge_id }) => sourcesOf(merge_id))
          .some((part) => part.animal_id === row.animal_id && part.scan_id === row.scan_id),
      );
    });

    test('joined and aggregated columns keep every row, and restrict and sort', async () => {
      const add =
        'born: born of Animal, who: user_id of User via user_id, n: count of Seg.Score, total: sum(round_id) of Seg.Score, mean: mean(score) of Seg.Score(round_id > 1)';
      const expected = rowsOf('Scan').map((row) => {
        const animal = rowsOf('Animal').find(({ animal_id }) => animal_id === row.animal_id);
        const scores = rowsOf('Seg.Score').filter((score) => lineOf(table('Seg.Score'), score).has(row));
        const later = scores.filter(({ round_id }) => round_id > 1);
        const total = scores.length ? String(scores.reduce((sum, { round_id }) => sum + round_id, 0)) : null;
        const mean = later.length ? later.reduce((sum, { score }) => sum + score, 0) / later.length : null;
        return { ...row, born: animal.born, who: animal.user_id, n: scores.length, total, mean };
      });
      expect(await select(table('Scan'), '', { add })).toEqual(expected);
      expect(await select(table('Scan'), 'n = 0 or born is null', { add })).toEqual(
        expected.filter(({ n, born }) => n === 0 || born === null),
      );
      for (const sort of ['-n,born', 'mean', '-total', '-who']) {
        const paged = [];
        for (let after; after !== null;) {
          const page = await fetchRows(context, table('Scan'), { add, sort, limit: 2, after });
          paged.push(...page.rows);
          after = page.next;
        }
        expect(paged).toEqual(await select(table('Scan'), '', { add, sort }));
        expect(sorted(paged)).toEqual(sorted(expected));
      }
    });

    if (target.engine !== 'postgres')
      test('a table taken for a large one gives the same pages by its leading keys', async () => {
        let lookups = 0;
        const query = (statement, options) => {
          lookups += Number(context.db.dialect.render(statement).includes(' AS `k` '));
          return context.db.query(statement, options);
        };
        const watched = { ...context, db: { ...context.db, query } };
        const questions = {
          Scan: ["has Animal(tag != 'zz')", 'has Animal(born is null) and scan_id > 1', 'has Death'],
          'Seg.Score': [
            'has Animal(born is not null) and has LFPBand2D and not has Death',
            'has LFPBand2D and (animal_id > 2 or has BestScan via any) and round_id != 2',
            'has Death and animal_id > 1 and score > 3',
            "has Animal(tag = 'none')",
          ],
          Alignment: ['has Death via animal_id', 'has Scan(has Seg) via fixed'],
        };
        for (const [className, wheres] of Object.entries(questions)) {
          const large = { ...table(className), rowEstimate: 1e9 };
          for (const where of wheres) {
            const before = lookups;
            for (const sort of ['', '-animal_id']) {
              const [forwards, back] = [[], []];
              for (let after; after !== null;) {
                const page = await fetchRows(watched, large, { where, sort, limit: 1, after });
                forwards.push(...page.rows);
                after = page.next;
              }
              for (let before; before !== null;) {
                const page = await fetchRows(watched, large, {
                  where,
                  sort,
                  limit: 2,
                  before,
                  last: !before,
                });
                back.unshift(...page.rows);
                before = page.previous;
              }
              const expected = await select(table(className), where, { sort });
              expect([forwards, back], where).toEqual([expected, expected]);
            }
            expect(lookups, where).toBeGreaterThan(before);
          }
        }
      });

    test('a row that two routes reach is counted once', async () => {
      const rows = await select(table('Cell'), '', { add: 'n: count of Pair via any' });
      expect(rows.map(({ n }) => n)).toEqual(
        rows.map(
          ({ cell_id }) => rowsOf('Pair').filter(({ pre, post }) => [pre, post].includes(cell_id)).length,
        ),
      );
    });

    test('downstream counts, and the counts under a context, are those of the walk', async () => {
      const [{ animal_id: id }] = rowsOf('Summary').flatMap(({ merge_id }) => sourcesOf(merge_id));
      const animal = rowsOf('Animal').find(({ animal_id }) => animal_id === id);
      const counts = async (ask) =>
        Object.fromEntries(
          (await ask(context, table('Animal'), { animal_id: id })).tables.map((one) => [
            context.catalog.tables[one.table].className,
            one.count,
          ]),
        );
      const below = tables.filter((one) => plainlyAbove(one).includes(table('Animal')));
      const expected = Object.fromEntries(
        below.map((one) => [
          one.className,
          stored.get(one.id).filter((row) => lineOf(one, row).has(animal)).length,
        ]),
      );
      const through = (name) =>
        rowsOf(name).filter(({ merge_id }) => sourcesOf(merge_id).some(({ animal_id }) => animal_id === id))
          .length;
      expect(await counts(downstreamOf)).toEqual({
        ...expected,
        Merged: through('Merged'),
        Summary: through('Summary'),
      });
      const related = await counts(relatedTo);
      expect(related).toMatchObject({ ...expected, Animal: 1, Summary: through('Summary') });
      expect(related).not.toHaveProperty('Cell');
    });

    test('upstream rows lead through a merge table', async () => {
      const row = rowsOf('Summary').find(({ merge_id }) => sourcesOf(merge_id).length === 1);
      const [source] = sourcesOf(row.merge_id);
      const listed = (await upstreamOf(context, table('Summary'), row)).tables;
      const byName = Object.fromEntries(
        listed.map((one) => [context.catalog.tables[one.table].className, one.rows]),
      );
      expect(byName).toMatchObject({
        Scan: [{ animal_id: source.animal_id, scan_id: source.scan_id }],
        Round: [{ round_id: row.final_round }],
      });
      expect(
        Object.keys(byName)
          .filter((name) => name.startsWith('Merged.'))
          .flatMap((name) => byName[name]),
      ).toEqual([source]);
    });

    test('upstream rows are those of the walk, and of Diagram.trace', async () => {
      for (const of of tables.filter((one) => !one.primaryKey.includes('merge_id'))) {
        const row = stored.get(of.id).at(-1);
        const listed = (await upstreamOf(context, of, keyOf(of, row))).tables;
        const ours = Object.fromEntries(listed.map((one) => [one.table, one.rows]));
        for (const above of plainlyAbove(of))
          expect(ours[above.id]).toEqual(stored.get(above.id).filter((one) => lineOf(of, row).has(one)));
        if (target.generation === 'legacy') continue;
        // Given only the key, trace copies that condition to a parent whose key has more, and so returns rows
        // that this one does not refer to. Given the whole row, it follows the foreign key.
        const traced = await lab.python(
          `
        import operator
        seed = operator.attrgetter(class_name)(awkward)() & key
        result = {f"{t.database}.{t.table_name}": t.to_dicts() for t in dj.Diagram.trace(seed)}
        `,
          { class_name: of.className, key: row },
        );
        delete traced[of.id];
        expect(Object.keys(traced)).toEqual(expect.arrayContaining(plainlyAbove(of).map(({ id }) => id)));
        for (const [id, rows] of Object.entries(traced))
          expect(sorted(ours[id]), `${of.className} to ${id}`).toEqual(sorted(rows));
      }
    });
  },
);
