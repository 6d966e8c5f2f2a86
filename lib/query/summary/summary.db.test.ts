import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { getTable } from '@/lib/catalog/lookup';
import { openLab, targets } from '@/testing/lab';
import { countRows } from '../count';
import { allOf } from '../restriction/build';
import { distributionOf } from './distribution';
import { suggestValues } from './suggestions';
import { summarise } from './summary';

describe.each(targets.filter(({ generation }) => generation === 'modern'))('summaries on $name', (target) => {
  let lab, context, table;

  beforeAll(async () => {
    lab = await openLab(target);
    await lab.python(
      `
      import datetime as dt
      schema = dj.Schema(name, context=globals())

      @schema
      class Mouse(dj.Manual):
          definition = "mouse : varchar(8) \\n --- \\n sex : enum('M','F')"

      @schema
      class Weighing(dj.Manual):
          definition = """
          -> Mouse
          n : int32
          ---
          weight = null : float32
          dose : decimal(5,2)
          serial : int64
          day : date
          moment : datetime(3)
          clock : time
          fasted : bool
          scale = null : json
          """

      Mouse.insert([("m1", "M"), ("m2", "F"), ("other", "F")])
      start = dt.datetime(2023, 12, 1)
      Weighing.insert(
          dict(
              mouse=f"m{n % 2 + 1}", n=n, weight=None if n % 10 == 0 else n / 10, dose=n / 4,
              serial=648518346341351808 + n, day=(start + dt.timedelta(days=3 * n)).date(),
              moment=start + dt.timedelta(minutes=7 * n), clock=f"{n // 6:02}:{n % 60:02}:00", fasted=n < 30,
              scale={"make": "AB"[n % 2], "range": {"max": 100 + n % 2}},
          )
          for n in range(100)
      )
      `,
      { name: lab.schema('summary') },
    );
    context = await lab.context();
    table = getTable(context.catalog, lab.schema('summary'), 'Weighing');
  });
  afterAll(() => lab.close());

  const add = 'sex: sex of Mouse, twice: weight * 2';

  test('groups are in order, exactly measured, and each restricts to its rows', async () => {
    const request = {
      add,
      where: 'n < 4',
      by: 'sex',
      measures: 'count,count(weight),sum(dose),mean(n),max(weight),sum(fasted),min(serial)',
    };
    expect((await summarise(context, table, request)).groups).toEqual([
      { by: ['M'], measures: [2, 1, '0.50', 1, 0.2, '2', '648518346341351808'], where: "sex = 'M'" },
      { by: ['F'], measures: [2, 2, '1.00', 2, 0.3, '2', '648518346341351809'], where: "sex = 'F'" },
    ]);
    for (const by of ['month(day),fasted', 'year(moment)', 'day(moment)', 'weight']) {
      const { groups } = await summarise(context, table, { by, limit: 12 });
      for (const { where, measures } of groups)
        expect([await countRows(context, table, { where })], where).toEqual(measures);
    }
    expect(await summarise(context, table, { by: 'weight', limit: 2 })).toMatchObject({
      truncated: true,
      groups: [{ by: [null] }, { by: [0.1] }],
    });
    expect((await summarise(context, table, { where: 'false' })).groups).toEqual([
      { by: [], measures: [0], where: '' },
    ]);
  });

  test('an aggregated column can be grouped by', async () => {
    const mouse = getTable(context.catalog, table.schema, 'Mouse');
    const { groups } = await summarise(context, mouse, { add: 'n: count of Weighing', by: 'n' });
    expect(groups.map(({ by, measures }) => [...by, ...measures])).toEqual([
      [0, 1],
      [50, 2],
    ]);
  });

  test('what cannot be grouped or measured is named', async () => {
    await expect(summarise(context, table, { by: 'scale' })).rejects.toThrow(/scale .* cannot be grouped/);
    await expect(summarise(context, table, { measures: 'mean(mouse)' })).rejects.toThrow(
      /mouse .* has no mean/,
    );
    await expect(summarise(context, table, { by: 'month(n)' })).rejects.toThrow(/n is no date/);
  });

  test.each([
    ...['n', 'weight', 'twice', 'dose', 'day', 'moment', 'clock'].map((name) => [name, 'ranges']),
    ...['serial', 'sex', 'mouse', 'fasted'].map((name) => [name, 'values']),
  ])('each bar of %s restricts to as many rows as it shows', async (attribute, kind) => {
    const query = { add, where: 'n != 50' };
    const found = await distributionOf(context, table, { ...query, attribute });
    expect(found).toMatchObject({ kind, total: 99, others: attribute === 'serial' ? 79 : 0 });
    expect(found.bars.length).toBeGreaterThan(kind === 'ranges' ? 5 : 1);
    for (const { where, count } of [...found.bars, found.nulls])
      expect(await countRows(context, table, { add, where: allOf(query.where, where) }), where).toBe(count);
  });

  test('an empty result and a JSON attribute have a distribution too', async () => {
    expect(await distributionOf(context, table, { attribute: 'n', where: 'false' })).toMatchObject({
      total: 0,
      bars: [],
      min: null,
    });
    expect(await distributionOf(context, table, { attribute: 'scale' })).toMatchObject({
      total: 100,
      bars: [],
      others: 100,
    });
  });

  test('stored values, and the keys and values in JSON, are suggested', async () => {
    const suggest = (request) => suggestValues(context, table, request);
    expect((await suggest({ attribute: 'mouse' })).values).toEqual(['m1', 'm2']);
    expect((await suggest({ attribute: 'n', search: '7', where: 'n < 30' })).values).toEqual([7, 17, 27]);
    expect((await suggest({ attribute: 'sex', add, search: 'f' })).values).toEqual(['F']);
    expect(await suggest({ attribute: 'scale' })).toEqual({ keys: ['make', 'range'], values: [] });
    expect(await suggest({ attribute: 'scale', path: '.range.max' })).toEqual({
      keys: [],
      values: [100, 101],
    });
    expect((await suggest({ attribute: 'scale', path: '.make', search: 'b' })).values).toEqual(['B']);
  });
});
