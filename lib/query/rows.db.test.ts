import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { getAttribute, getTable } from '@/lib/catalog/lookup';
import { sql, tableName } from '@/lib/db/sql';
import { bindValue } from '@/lib/values/bind';
import { parseValue } from '@/lib/values/parse';
import { openLab, targets } from '@/testing/lab';
import { countRows, estimateRows } from './count';
import { printSort } from './parameters';
import { keyRestriction, valueRestriction } from './restriction/build';
import { fetchRows } from './rows';

const uuid = (start: string) => `${start}000000-0000-4000-8000-000000000000`;
const long = 'x'.repeat(9000);

describe.each(targets.filter(({ generation }) => generation === 'modern'))('paging on $name', (target) => {
  const onPostgres = target.engine === 'postgres';
  // Each list is in the order in which it must sort, but for text, whose order is the server's.
  const pools = {
    level: [-1e30, 0.1, 1.2345678, 1.2345679],
    grade: ['poor', 'good', '2', '1'],
    token: [uuid('00'), uuid('7f'), uuid('ff')],
    word: ['a', 'A', 'b', 'B ', 'é', 'E', '', "it's", 'a\\'],
    big: ['-5', '648518346341351808', '648518346341351810'],
    ratio: [-0.5, 0.1, 0.30000000000000004],
    price: ['-1.50', '0.25', '10.00'],
    rank: ['poor', 'good', '2', '1'],
    start: ['1999-12-31 23:59:59.999999', '2022-03-13 02:30:00.123456', '2022-03-13 02:30:00.123457'],
    span: onPostgres ? ['00:00:00', '09:05:03'] : ['-00:30:00', '09:05:03', '99:00:00', '100:00:00'],
    flag: [false, true],
    note: ['a', 'A', `${long}1`, `${long}2`],
  };
  const key = ['level', 'grade', 'token', 'word'];
  const names = Object.keys(pools);
  let lab, context, table;

  beforeAll(async () => {
    lab = await openLab(target);
    const schema = lab.schema('paging');
    await lab.python(
      `
      @dj.Schema(name)
      class Sample(dj.Manual):
          definition = """
          level : float32
          grade : enum('poor','good','2','1')
          token : uuid
          word : varchar(8)
          ---
          big = null : int64
          ratio = null : float64
          price = null : decimal(5,2)
          rank = null : enum('poor','good','2','1')
          start = null : datetime(6)
          span = null : time
          flag = null : bool
          note = null : text
          """
      `,
      { name: schema },
    );
    await lab.sql(`CREATE VIEW ${schema}.seen AS SELECT word, flag, note FROM ${schema}.sample`);
    context = await lab.context();
    table = getTable(context.catalog, schema, 'Sample');
    const row = fc.tuple(
      ...names.map((name) => fc.constantFrom(...pools[name], ...(key.includes(name) ? [] : [null]))),
    );
    for (const values of fc.sample(fc.noBias(row), { seed: 5, numRuns: 70 })) {
      const bound = table.attributes.map((attribute, at) =>
        bindValue(context.db.dialect, attribute, parseValue(attribute, values[at])),
      );
      await context.db
        .execute(sql`INSERT INTO ${tableName(table)} VALUES (${sql.join(bound)})`)
        .catch((error) => {
          if (error.code !== 'duplicate') throw error;
        });
    }
  });
  afterAll(() => lab.close());

  async function walk(of, query, direction: 'forwards' | 'back') {
    const pages = [];
    let page = await fetchRows(context, of, { ...query, last: direction === 'back' });
    for (pages.push(page); direction === 'back' ? page.previous : page.next; pages.push(page)) {
      expect(pages.length).toBeLessThan(100);
      page = await fetchRows(context, of, {
        ...query,
        ...(direction === 'back' ? { before: page.previous } : { after: page.next }),
      });
    }
    return direction === 'back' ? pages.reverse() : pages;
  }

  async function expectEveryRowOnce(of, query) {
    const { rows } = await fetchRows(context, of, { ...query, limit: 1000 });
    expect(rows).toHaveLength(await countRows(context, of, query));
    const pages = await walk(of, query, 'forwards');
    expect(pages.flatMap((page) => page.rows)).toEqual(rows);
    expect((await walk(of, query, 'back')).flatMap((page) => page.rows)).toEqual(rows);
    if (pages[1])
      expect((await fetchRows(context, of, { ...query, before: pages[1].previous })).rows).toEqual(
        pages[0].rows,
      );
    return rows;
  }

  const sortOf = (attributes) =>
    fc.uniqueArray(fc.record({ attribute: fc.constantFrom(...attributes), descending: fc.boolean() }), {
      maxLength: 3,
      selector: ({ attribute }) => attribute,
    });

  // Conditions whose truth the pools decide, to check the rows against: true, false or null for unknown.
  const ordered = names.filter((name) => name !== 'word' && name !== 'note');
  const comparison = fc
    .tuple(fc.constantFrom(...ordered), fc.constantFrom('=', '!=', '<', '>=', 'between', 'not in'), fc.nat())
    .map(([name, operator, pick]) => {
      const at = pick % pools[name].length;
      const [value, last] = [pools[name][at], pools[name].at(-1)].map((one) => `'${one}'`);
      const right = { between: `${value} and ${last}`, 'not in': `(${value}, ${last})` }[operator] ?? value;
      const holds = (row) => {
        const own = pools[name].indexOf(row[name]);
        const unlisted = own !== at && own !== pools[name].length - 1;
        const outcomes = {
          '=': own === at,
          '!=': own !== at,
          '<': own < at,
          '>=': own >= at,
          between: own >= at,
          'not in': unlisted,
        };
        return row[name] === null ? null : outcomes[operator];
      };
      return { where: `${name} ${operator} ${right}`, holds };
    });
  const restriction = fc.tuple(comparison, comparison, fc.boolean()).map(([one, other, negated]) => ({
    where: `${negated ? 'not ' : ''}(${one.where} ${negated ? 'and' : 'or'} ${other.where})`,
    keeps: (row) => [one, other].some(({ holds }) => holds(row) === !negated),
  }));

  test('any restriction under any sort gives every row once, forwards and back', async () => {
    const all = (await fetchRows(context, table)).rows;
    expect(all.length).toBeGreaterThan(50);
    await fc.assert(
      fc.asyncProperty(
        restriction,
        sortOf([...names, 'half']),
        fc.integer({ min: 4, max: 17 }),
        async ({ where, keeps }, sort, limit) => {
          const rows = await expectEveryRowOnce(table, {
            where,
            sort: printSort(sort),
            limit,
            add: 'half: level / 3 + ratio',
          });
          expect(rows.map(({ half: _, ...row }) => JSON.stringify(row)).sort()).toEqual(
            all
              .filter(keeps)
              .map((row) => JSON.stringify(row))
              .sort(),
          );
          if (!ordered.includes(sort[0]?.attribute)) return;
          const positions = rows.map((row) => pools[sort[0].attribute].indexOf(row[sort[0].attribute]));
          expect(positions).toEqual(positions.toSorted((a, b) => (sort[0].descending ? b - a : a - b)));
        },
      ),
      { seed: 6, numRuns: 45 },
    );
  });

  test.each(['', '-level', 'word', '-note', '-rank,flag'])(
    'sorted by "%s", a page may end at any row',
    async (sort) => {
      await expectEveryRowOnce(table, {
        sort,
        limit: 1,
        where: "token != '7f000000-0000-4000-8000-000000000000' and level > 0.1",
      });
    },
  );

  test('a view with rows that are equal, or equal but for case, is paged too', async () => {
    const view = getTable(context.catalog, table.schema, 'seen');
    await fc.assert(
      fc.asyncProperty(
        sortOf(['word', 'flag', 'note']),
        async (sort) => void (await expectEveryRowOnce(view, { sort: printSort(sort), limit: 9 })),
      ),
      { seed: 7, numRuns: 5 },
    );
  });

  test('each row is found by its key, and by each of its cells', async () => {
    for (const row of (await fetchRows(context, table, { limit: 12 })).rows) {
      const where = keyRestriction(Object.fromEntries(key.map((name) => [name, row[name]])));
      expect((await fetchRows(context, table, { where })).rows).toEqual([row]);
      const cells = names.map((name) => valueRestriction(name, row[name], getAttribute(table, name)));
      expect((await fetchRows(context, table, { where: cells.join(' and ') })).rows).toEqual([row]);
    }
  });

  test('a page too large, and a cursor that does not fit, are refused', async () => {
    const { next } = await fetchRows(context, table, { limit: 1, sort: 'big' });
    const refused = (request) => expect(fetchRows(context, table, request)).rejects;
    await refused({ limit: 1001 }).toMatchObject({ code: 'too_large' });
    await refused({ limit: 0 }).toMatchObject({ code: 'bad_request' });
    await refused({ after: next, sort: '-big' }).toThrow(/another table or sort order/);
    await refused({ after: 'nonsense' }).toThrow(/damaged/);
    await refused({ sort: 'prise' }).toThrow(/Did you mean price/);
  });

  test('an estimate is given for a range of the key', async () => {
    expect(await estimateRows(context, table, { where: 'level = 0.1' })).toBeGreaterThan(0);
  });
});
