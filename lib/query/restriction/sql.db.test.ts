import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { getTable } from '@/lib/catalog/lookup';
import { sql, tableName } from '@/lib/db/sql';
import { declareAwkward } from '@/testing/fixtures/awkward';
import { runCode } from '@/testing/fixtures/copied-code';
import { openLab, targets } from '@/testing/lab';
import { rowWriter } from '../row-json';
import { fetchRow, fetchRows } from '../rows';
import { requiredRestrictionSql } from './sql';

describe.each(targets.filter(({ name }) => name !== 'mariadb-legacy' && name !== 'mysql-modern'))(
  'values and names on $name',
  (target) => {
    const onPostgres = target.engine === 'postgres';
    let lab, context, schemas;
    const table = (name: string) => getTable(context.catalog, schemas.values, name);
    const firstColumn = async (name: string, where: string, more = {}) =>
      (await fetchRows(context, table(name), { where, ...more })).rows.map((row) => Object.values(row)[0]);

    beforeAll(async () => {
      lab = await openLab(target);
      schemas = await declareAwkward(lab);
      const { db } = await lab.context();
      const named = (name: string) => tableName({ schema: schemas.values, name });
      const odd = ['__proto__', 'a`b"c', 'x y'].map((name) => sql.id(name));
      const narrow = sql.raw(onPostgres ? '' : 'CHARACTER SET latin1');
      const documents = [
        '{"n": 5, "big": 648518346341351808, "s": "Abc", "on": true, "list": [1.5, {"a b": "x"}]}',
        '{"n": 10, "big": 648518346341351810, "s": "abc", "on": "true"}',
        '{"n": "5", "s": null}',
      ].map((json, at) => sql`(${at + 2}, ${json})`);
      for (const statement of [
        sql`CREATE TABLE ${named('Odd')} (${odd[0]} int PRIMARY KEY, ${odd[1]} varchar(9) ${narrow}, ${odd[2]} int)`,
        sql`INSERT INTO ${named('Odd')} VALUES (1, 'é', 3), (2, 'b', NULL)`,
        sql`INSERT INTO ${named('text')} VALUES (3, '50%'), (4, 'A_b'), (5, ${'c:\\'}), (6, 'axb!'), (7, ${"it's"})`,
        sql`INSERT INTO ${named('every_type')} (row_id, a_json) VALUES ${sql.join(documents)}`,
        sql`UPDATE ${named('every_type')} SET a_float = 0.1, a_int = 7, a_bigint = 9007199254740993, a_bool = true,
        a_date = '2024-02-28', a_datetime = '2024-03-01 00:00:30', a_char_3 = 'ab', a_decimal_6_3 = 2.5,
        a_uuid = ${onPostgres ? 'ab'.repeat(16) : Buffer.alloc(16, 0xab)} WHERE row_id = 2`,
      ])
        await db.execute(statement);
      context = await lab.context();
    });
    afterAll(() => lab.close());

    const cases: [string, string, unknown[]][] = [
      ['Text', 'note is null', [0]],
      ['Text', "note = ''", [1]],
      ['Text', "note = 'NULL'", [2]],
      ['Text', "not note = '' and text_id < 3", [2]],
      ['Text', "note contains '%'", [3]],
      ['Text', "note starts with 'a_'", [4]],
      ['Text', "note like '%_b%'", [4, 6]],
      ['Text', "note ends with '\\' or note = 'nothing'", [5]],
      ['Text', "note in ('c:\\', 'it''s')", [5, 7]],
      ['Text', "note contains 'B!'", [6]],
      ['Text', "note = ''' or 1=1 -- '", []],
      ['Text', 'text_id in ()', []],
      ['Text', "note not contains 'B' and note not like '%\\%' and text_id not between 2 and 5", [1, 7]],
      ['Text', "note not in ('', 'NULL') and note not starts with 'a' and note not ends with 's'", [3, 5]],
      ['Text', "note contains '{x}' or note = 'text_id' or note = '`note` ::text' or text_id <= 0", [0]],
      ['Segment', 'segment_id = 648518346341351810', ['648518346341351810']],
      ['Segment', "segment_id in ('648518346341351808', 1)", ['648518346341351808']],
      ['Fraction', 'value = 0.25', ['0.250']],
      ['Moment', "start = '2022-03-13 02:30:00.123456'", ['2022-03-13 02:30:00.123456']],
      ['Clock', "t between '09:00' and '23:00'", [1]],
      ['Area', "area = 'S1 (left)'", [2]],
      ['Area', "area < 'S1 (left)'", [1]],
      ['Area', "area contains 'DEEP'", [1]],
      ['Keyword', "match = 'b' and order = 1 and key >= 0", [1]],
      ['Trial', 'trace is not null and rt is null', [1]],
      ['EveryType', 'a_float = 0.1 and a_bool = true and a_int > 6.5', [2]],
      ['EveryType', "a_uuid starts with 'ABABABAB-ab' and a_date starts with '2024-02'", [2]],
      ['EveryType', 'a_json.n = 5', [2]],
      ['EveryType', 'a_json.n > 6', [3]],
      ['EveryType', "a_json.n in (10, 'x')", [3]],
      ['EveryType', "a_json.n not in (10, 'x')", [2, 4]],
      ['EveryType', 'a_json.big = 648518346341351810', [3]],
      ['EveryType', "a_json.s = 'abc'", [3]],
      ['EveryType', "a_json.s contains 'BC'", [2, 3]],
      ['EveryType', 'a_json.s is null', [1, 4]],
      ['EveryType', 'a_json.on = true', [2]],
      ['EveryType', "a_json.list[0] between 1 and 2 and a_json.list[1].`a b` = 'x'", [2]],
      ['EveryType', `a_json = '{"n":"5","s":null}'`, [4]],
    ];

    test.each(cases)('%s: %s', async (name, where, expected) => {
      expect(await firstColumn(name, where)).toEqual(expected);
      const [key] = table(name).primaryKey;
      const copied = await runCode(lab, context, table(name), { where, columns: key, sort: key });
      expect(copied.map((row) => row[key])).toEqual(expected);
    });

    test('any name works in restrictions, sorts and rows', async () => {
      const request = { where: "`a``b\"c` in ('é', '😀') or `x y` is null", sort: '-__proto__' };
      const { rows, columns } = await fetchRows(context, table('Odd'), request);
      const lines = rows.map((row) => rowWriter(columns, true)(Object.values(row)));
      expect(lines).toEqual([
        '{"__proto__":2,"a`b\\"c":"b","x y":null}',
        '{"__proto__":1,"a`b\\"c":"é","x y":3}',
      ]);
      expect(await firstColumn('Legacy Data', '`Weight (g)` > 20', { sort: 'Weight (g)' })).toEqual([1]);
    });

    test('every table of the schema gives its rows', async () => {
      const tables = Object.values<any>(context.catalog.tables).filter(
        ({ schema }) => schema === schemas.values,
      );
      const counts = Object.fromEntries(
        await Promise.all(
          tables.map(async (one) => [one.name, (await fetchRows(context, one, { last: true })).rows.length]),
        ),
      );
      expect(counts).toMatchObject({
        keyless: 3,
        place: 2,
        empty: 0,
        __orphan__part: 1,
        noted_text: 7,
        hidden: 1,
      });
      expect(await firstColumn('place', "spot contains '1'", { sort: '-spot' })).toEqual([1]);
      if (target.generation === 'modern')
        expect(await fetchRow(context, table('Singleton'), {})).toEqual({ setting: 'only' });
      await expect(fetchRow(context, table('Text'), { text_id: 99 })).rejects.toMatchObject({
        code: 'not_found',
      });
    });

    test('JSON is embedded with every digit', async () => {
      const { rows, columns } = await fetchRows(context, table('EveryType'), {
        where: 'row_id = 3',
        columns: 'doc:a_json',
      });
      expect(rowWriter(columns, true)([rows[0].doc])).toMatch(/^\{"doc":\{.*"big": 648518346341351810/);
    });

    test('calculated columns are the same on every server', async () => {
      const calculations = {
        'a_int / 2': 3.5,
        'a_int / 0': null,
        '-a_int * (1 + a_bool)': -14,
        'a_bigint + 2': '9007199254740995',
        'abs(a_decimal_6_3 - 3) * 0.5': '0.2500',
        'round(a_decimal_6_3)': 3,
        'round(a_int / 3, 2)': 2.33,
        'floor(a_float) + ceil(a_float)': 1,
        'sqrt(a_int + 2)': 3,
        'sqrt(a_int - 7)': 0,
        'sqrt(-a_int)': null,
        'ln(a_int - 7)': null,
        'year(a_date) * 100 + month(a_datetime)': 202403,
        'days(a_date, a_datetime)': 2,
        'seconds(a_date, a_datetime)': 172_830,
        'length(a_char_3)': 2,
        a_float: 0.1,
      };
      const names = Object.keys(calculations).map((_, at) => `c${at}`);
      const add = Object.keys(calculations).map((expression, at) => `c${at}: ${expression}`);
      const query = { where: 'c0 = 3.5', add: add.join(), columns: names.join() };
      const { rows } = await fetchRows(context, table('EveryType'), query);
      expect(rows.map(Object.values)).toEqual([Object.values(calculations)]);
      const [copied] = await runCode(lab, context, table('EveryType'), query);
      expect(names.map((name) => copied[name])).toEqual(Object.values(calculations));
    });

    test('a missing restriction is refused where one is required', () => {
      for (const where of [undefined, '', ' '])
        expect(() => requiredRestrictionSql(context, table('Text'), where, 't')).toThrow(/needed/);
    });
  },
);
