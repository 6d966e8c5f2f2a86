import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { getTable } from '@/lib/catalog/lookup';
import { importFile } from '@/lib/curation/import/import-file';
import { sql, tableName } from '@/lib/db/sql';
import { openLab, targets } from '@/testing/lab';
import { fetchRows } from '../rows';
import { exportFormats } from '../types';
import { exportRows } from './export';
import { workbook } from './xlsx';

const texts = [
  null,
  '',
  'NULL',
  '=1+1',
  "'=x",
  '@a',
  '-b',
  ' padded ',
  'a,"b"\r\nc',
  '007',
  'µ😀',
  '_x0041_ \u0001 <&>',
  '2024-01-02',
];

describe.each(targets.filter(({ generation }) => generation === 'modern'))('export on $name', (target) => {
  let lab, context, table, many;
  const exported = async (request, of = table) =>
    Buffer.from(await new Response((await exportRows(context, of, request)).body).arrayBuffer());

  beforeAll(async () => {
    lab = await openLab(target);
    const schema = lab.schema('export');
    await lab.python(
      `
      @dj.Schema(name)
      class Entry(dj.Manual):
          definition = """
          id : int64
          ---
          note = null : text
          level = null : float32
          price = null : decimal(20,3)
          moment = null : datetime(6)
          flag = null : bool
          params = null : json
          trace = null : <blob>
          """
      `,
      { name: schema },
    );
    const digits = `(${[0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((digit) => `SELECT ${digit} AS d`).join(' UNION ALL ')})`;
    // Few factors, since MySQL 8 hashes the product of all but the last before it gives a row.
    await lab.sql(`CREATE TABLE ${schema}.thousand AS SELECT a.d FROM ${digits} a, ${digits} b, ${digits} c;
      CREATE VIEW ${schema}.many AS SELECT a.d FROM ${schema}.thousand a, ${schema}.thousand b, ${schema}.thousand c`);
    context = await lab.context();
    [table, many] = ['Entry', 'many'].map((name) => getTable(context.catalog, schema, name));
    const rows = texts.map((text, at) => sql`(${648518346341351808n + BigInt(at)}, ${text})`);
    await context.db.execute(sql`INSERT INTO ${tableName(table)} (id, note) VALUES ${sql.join(rows)}`);
    await context.db.execute(
      sql`INSERT INTO ${tableName(table)} VALUES (-5, 'full', -1.2345678, 12345678901234567.5, '2022-03-13 02:30:00.123456', true, ${'{"n":\n 9007199254740993}'}, NULL)`,
    );
  });
  afterAll(() => lab.close());

  test('CSV follows the query, and text that looks like a formula stays text', async () => {
    const request = {
      where: "note in ('=1+1', '', 'full') or note is null",
      sort: '-id',
      columns: '`=text`:note,level,trace',
    };
    expect(String(await exported(request))).toBe(`'=text,level\r\n'=1+1,\r\n"",\r\n,\r\nfull,-1.2345678\r\n`);
  });

  test('JSON Lines has one line for each row, with JSON embedded exactly', async () => {
    const lines = String(await exported({ format: 'jsonl' })).split('\n');
    expect(lines[0]).toMatch(
      /^\{"id":"-5",.*"flag":true,"params":\{"n": +9007199254740993\},"trace":null\}$/,
    );
    expect(lines.slice(1, -1).map((line) => JSON.parse(line).note)).toEqual(texts);
  });

  test.each(['csv', 'xlsx'])('%s imports back unchanged', async (format) => {
    const before = (await fetchRows(context, table)).rows;
    const file = await exported({ format });
    await context.db.execute(sql`DELETE FROM ${tableName(table)}`);
    await importFile(context, table, file);
    expect((await fetchRows(context, table)).rows).toEqual(before);
  });

  test('a value too long for Excel is refused before the download begins', async () => {
    await context.db.execute(
      sql`INSERT INTO ${tableName(table)} (id, note) VALUES (1, ${'x'.repeat(32_768)})`,
    );
    await expect(exportRows(context, table, { format: 'xlsx' })).rejects.toThrow(
      /note has a value of over 32767/,
    );
    await context.db.execute(sql`DELETE FROM ${tableName(table)} WHERE id = 1`);
  });

  test('a refusal by the server is an error, not a file', async () => {
    const reader = await lab.context(await lab.account({ [table.schema]: ['insert'] }));
    await expect(exportRows(reader, table, {})).rejects.toMatchObject({ code: 'forbidden' });
  });

  test.each(exportFormats)(
    'a billion rows as %s begin at once, and giving up frees the connection',
    async (format) => {
      lab.configure({ database: { connectionsPerAccount: 1 } });
      const alone = await lab.context(await lab.account({ [table.schema]: ['select'] }));
      const cancelled = (await exportRows(alone, many, { format })).body.getReader();
      expect((await cancelled.read()).done).toBe(false);
      await cancelled.cancel();

      const client = new AbortController();
      const { body } = await exportRows(alone, many, { format }, client.signal);
      client.abort();
      expect((await fetchRows(alone, table)).rows).toHaveLength(texts.length + 1);
      await expect(new Response(body).arrayBuffer()).rejects.toMatchObject({ code: 'cancelled' });
    },
  );

  test('rows that a sheet cannot hold go on in the next, and a failure fails the workbook', async () => {
    const columns = [{ name: 'n', attribute: table.attributes[0] }];
    async function* batches(failing: boolean) {
      yield [[1], [2], [3]];
      if (failing) throw new Error('The query failed.');
      yield [[4]];
    }
    const read = async (failing: boolean) => {
      const chunks = [];
      for await (const chunk of workbook('Entry', columns, batches(failing), 2)) chunks.push(chunk);
      return unzipSync(Buffer.concat(chunks));
    };
    const sheets = Object.entries(await read(false)).filter(([name]) => name.includes('worksheets'));
    expect(
      sheets.map(([, xml]) =>
        strFromU8(xml)
          .match(/(?<=<v>)\d/g)
          .join(),
      ),
    ).toEqual(['1,2', '3,4']);
    await expect(read(true)).rejects.toThrow('The query failed.');
  });
});
