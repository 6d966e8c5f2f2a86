import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { getTable, qualifiedName } from '@/lib/catalog/lookup';
import { declareEntry } from '@/testing/fixtures/entry';
import { openLab, targets, type Lab } from '@/testing/lab';
import { findChoices } from '../choices';
import { copyRow } from './copy-row';
import { insertForEach } from './insert-for-each';
import { insertRows, type InsertRequest } from './insert-rows';

describe.each(targets)('entering rows on $name', (target) => {
  let lab: Lab;
  let entry: Awaited<ReturnType<typeof declareEntry>>;
  beforeAll(async () => {
    lab = await openLab(target);
    entry = await declareEntry(lab);
  });
  afterAll(() => lab.close());

  const insert = (name: string, rows: InsertRequest['rows'], parts?: InsertRequest['parts']) =>
    insertRows(entry.context, entry.table(name), { rows, parts });
  const problemsOf = (work: Promise<unknown>) =>
    work.then(
      () => [],
      (error) => error.details?.problems ?? Promise.reject(error),
    );

  test('the default, the empty string and NULL are three things', async () => {
    await insert('Mouse', [
      { mouse: 'd1', sex: 'F' },
      { mouse: 'd2', sex: 'F', note: '', born: null },
      { mouse: 'd3', sex: 'F', note: 'NULL' },
    ]);
    expect((await entry.rows('Mouse', "mouse like 'd%'")).map(({ note, born }) => [note, born])).toEqual([
      ['none', null],
      ['', null],
      ['NULL', null],
    ]);
    expect(await problemsOf(insert('Mouse', [{ mouse: 'd4', sex: 'F', note: null }]))).toMatchObject([
      { attributes: ['note'] },
    ]);
  });

  test('every bad value is named, by row and attribute', async () => {
    const rows = [
      { mouse: 'fine', sex: 'F' },
      { mouse: 'far too long', sex: 'X', grams: '1.25', tag: 2 ** 31, sx: 1 },
      { mouse: 'b' },
    ];
    const problems = await problemsOf(insert('Mouse', rows));
    expect(problems.map(({ row, attributes }: any) => `${row} ${attributes}`)).toEqual([
      '2 sx',
      '2 mouse',
      '2 sex',
      '2 grams',
      '2 tag',
      '3 sex',
    ]);
    expect(problems[0].message).toContain('Did you mean sex?');
    expect(await entry.rows('Mouse', "mouse = 'fine'")).toEqual([]);
  });

  test('a duplicate names its key or index and the stored row, and nothing is kept', async () => {
    const rows = [
      { mouse: 'u1', sex: 'F' },
      { mouse: 'm1', sex: 'F' },
      { mouse: 'u2', sex: 'F', tag: 2 },
    ];
    expect(await problemsOf(insert('Mouse', rows))).toMatchObject([
      {
        row: 2,
        code: 'duplicate',
        attributes: ['mouse'],
        existing: { mouse: 'm1' },
        message: expect.stringContaining('primary key'),
      },
      {
        row: 3,
        code: 'duplicate',
        attributes: ['tag'],
        existing: { mouse: 'm2' },
        message: expect.stringContaining('unique index'),
      },
    ]);
    expect(await entry.rows('Mouse', "mouse like 'u%'")).toEqual([]);
    expect(await problemsOf(insert('Mouse', [rows[0]!, rows[0]!]))).toMatchObject([
      { row: 2, message: expect.stringContaining('Row 1') },
    ]);
  });

  test('keys that differ only in case collide as the server has it', async () => {
    if (target.engine === 'postgres') {
      expect(
        await problemsOf(
          insert('Mouse', [
            { mouse: 'k', sex: 'F' },
            { mouse: 'K', sex: 'F' },
          ]),
        ),
      ).toEqual([]);
      return;
    }
    expect(await problemsOf(insert('Mouse', [{ mouse: 'M1', sex: 'F' }]))).toMatchObject([
      { existing: { mouse: 'm1' } },
    ]);
    const [problem] = await problemsOf(
      insert('Mouse', [
        { mouse: 'k', sex: 'F' },
        { mouse: 'K', sex: 'F' },
      ]),
    );
    expect(problem).toMatchObject({ row: 2, existing: undefined, message: expect.stringContaining('Row 1') });
  });

  test('a missing parent is put to the right one of two renamed keys', async () => {
    expect(await problemsOf(insert('Pair', [{ dam: 'm1', sire: 'ghost' }]))).toMatchObject([
      { code: 'missing_parent', attributes: ['sire'], message: 'There is no Mouse with mouse = ghost.' },
    ]);
  });

  test('a CHECK constraint is put to its attribute and row', async () => {
    const rows = [
      { mouse: 'c1', sex: 'F', grams: 2 },
      { mouse: 'c2', sex: 'F', grams: -2 },
    ];
    const refused = [
      { row: 2, attributes: ['grams'], message: expect.stringMatching(/has_weight.*grams > 0/) },
    ];
    expect(await problemsOf(insert('Mouse', rows))).toMatchObject(entry.checksConstraints ? refused : []);
  });

  test('a master and its parts go in together or not at all', async () => {
    const parts = { Lick: [{ trial: 2, lick: 1 }], Trial: [{ trial: 1, score: 0.1 }] };
    expect(await problemsOf(insert('Session', [{ mouse: 'm2', session: 5 }], parts))).toMatchObject([
      { part: 'Session.Lick', row: 1, code: 'missing_parent' },
    ]);
    expect([await entry.rows('Session', 'session = 5'), await entry.count('Session.Trial')]).toEqual([[], 0]);
    const elsewhere = { Trial: [{ mouse: 'm1', session: 1, trial: 1, score: 0 }] };
    expect(await problemsOf(insert('Session', [{ mouse: 'm2', session: 5 }], elsewhere))).toMatchObject([
      { attributes: ['mouse', 'session'] },
    ]);

    parts.Trial.push({ trial: 2, score: 0.2 });
    await insert('Session', [{ mouse: 'm2', session: 5 }], parts);
    expect(await entry.rows('Session.Lick')).toEqual([{ mouse: 'm2', session: 5, trial: 2, lick: 1 }]);
    expect(await copyRow(entry.context, entry.table('Session'), { mouse: 'm2', session: 5 })).toEqual({
      row: { mouse: 'm2' },
      parts: {
        'Session.Trial': [
          { trial: '1', score: '0.1' },
          { trial: '2', score: '0.2' },
        ],
        'Session.Lick': [{ trial: '2', lick: '1' }],
      },
      uncopied: [],
    });
  });

  test('keys that the server chooses come back, and reach the parts', async () => {
    const { keys } = await insert('Cage', [
      { room: 'a' },
      { room: 'b' },
      { cage_id: 0, room: 'c' },
      { room: 'd' },
    ]);
    const stored = await entry.rows('Cage');
    expect(keys.map((key) => stored.find((row) => row.cage_id === key.cage_id)?.room)).toEqual([
      'a',
      'b',
      'c',
      'd',
    ]);
    const withCard = await insert('Cage', [{ room: 'e' }], { Card: [{ card: 1 }] });
    expect(await entry.rows('Cage.Card')).toEqual([{ ...withCard.keys[0], card: 1 }]);
    const stamped = await insert('Stamp', [{ label: 'now' }]);
    expect(await entry.rows('Stamp')).toEqual([{ ...stamped.keys[0], label: 'now' }]);
  });

  test('a duplicated row gets its blob byte for byte', async () => {
    const { row } = await copyRow(entry.context, entry.table('Params'), { params_id: 1 });
    await insert('Params', [{ ...row, params_id: 2 }]);
    expect(
      await lab.python(`result = repr((Params & 'params_id = 2').fetch1('settings')['band'].dtype)`),
    ).toBe("dtype('uint16')");
  });

  test('one row is entered for each row of a restriction', async () => {
    const request = {
      parent: qualifiedName(entry.table('Session')),
      where: "mouse = 'm1'",
      values: { params_id: 1 },
    };
    const enter = (changes = {}) =>
      insertForEach(entry.context, entry.table('Task'), { ...request, ...changes });
    await expect(enter({ expect: 3 })).rejects.toMatchObject({ code: 'conflict' });
    expect(await enter({ expect: 2 })).toEqual({ inserted: 2, skipped: 0 });
    await expect(enter({ where: 'session = 1' })).rejects.toMatchObject({ code: 'duplicate' });
    expect(await enter({ where: 'session = 1', skipExisting: true })).toEqual({ inserted: 1, skipped: 1 });
    expect((await entry.rows('Task')).map((row) => Object.values(row).join())).toEqual([
      'm1,1,1',
      'm1,2,1',
      'm2,1,1',
    ]);
    const twice = { parent: qualifiedName(entry.table('Mouse')), values: {} };
    await expect(insertForEach(entry.context, entry.table('Pair'), twice)).rejects.toMatchObject({
      code: 'ambiguous',
    });
  });

  test('computed tables, their parts, readers and read-only schemas are refused', async () => {
    for (const name of ['Result', 'Result.Detail'])
      await expect(insert(name, [{ mouse: 'm1' }])).rejects.toThrow('filled by populate');
    const rows = [{ mouse: 'r1', sex: 'F' }];
    const reader = await lab.context(await lab.account({ [entry.schema]: ['select'] }));
    await expect(
      insertRows(reader, getTable(reader.catalog, entry.schema, 'Mouse'), { rows }),
    ).rejects.toMatchObject({ code: 'forbidden' });
    lab.configure({ curation: { readOnly: ['*_ENTRY'] } });
    await expect(insert('Mouse', rows)).rejects.toThrow('turned off');
    lab.configure({ curation: { readOnly: [] } });
  });

  test('a picker finds the exact key first, searches descriptions and pages through the rest', async () => {
    const names = Array.from({ length: 70 }, (_, at) => `p${at}q7`);
    await insert(
      'Mouse',
      [...names, 'q7'].map((mouse) => ({ mouse, sex: 'M', note: mouse === 'p3q7' ? '50% Öl' : '' })),
    );
    const search = (text: string, after?: string) =>
      findChoices(entry.context, entry.table('Mouse'), { search: text, after });
    let page = await search('q7');
    expect([page.exact, page.rows[0]!.mouse]).toEqual([1, 'q7']);
    const seen = [...page.rows];
    while (page.next) seen.push(...(page = await search('q7', page.next)).rows);
    expect(seen.map(({ mouse }) => mouse).sort()).toEqual([...names, 'q7'].sort());
    for (const text of ['%', 'Öl P3'])
      expect((await search(text)).rows).toMatchObject([{ mouse: 'p3q7', note: '50% Öl' }]);
    expect((await search('鼠😀')).rows).toEqual([]);
    const sessions = await findChoices(entry.context, entry.table('Session'), { search: 'm1 2' });
    expect(sessions).toMatchObject({ exact: 1, rows: [{ mouse: 'm1', session: 2 }] });
  });
});
