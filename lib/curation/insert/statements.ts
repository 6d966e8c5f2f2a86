import type { Context } from '@/lib/catalog/context';
import type { Attribute, Table } from '@/lib/catalog/types';
import { column, sql, tableName, type Sql } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { literalOf, matchKey } from '@/lib/values/bind';
import { prepareBlob } from '@/lib/values/blob/write';
import { keyOf } from '@/lib/values/format';
import { parseValue } from '@/lib/values/parse';
import type { Row, RowKey } from '@/lib/values/types';
import { canCopyBlob, writableAttributes, type NewRow } from './new-row';

/** At three bytes a character this is still within MySQL 5.7's default packet of 4 MB. */
const charactersPerStatement = 1_000_000;

export interface InsertTarget {
  context: Context;
  transaction: Queryable;
  table: Table;
}

/** A row with the SQL of its values. */
export interface RenderedRow {
  row: NewRow;
  text: string;
}

/** Values that the server would choose for a key are chosen beforehand, so that the key is known. */
export async function fillKeyClock(
  { transaction, table }: InsertTarget,
  rows: readonly NewRow[],
): Promise<void> {
  for (const attribute of table.attributes) {
    const { name, type } = attribute;
    if (!attribute.inKey || attribute.default?.kind !== 'now' || type.kind !== 'datetime') continue;
    const waiting = rows.filter(({ values }) => values[name] === undefined);
    if (waiting.length === 0) continue;
    const [clock] = await transaction.query(sql`SELECT LOCALTIMESTAMP(${type.precision}) AS now`);
    const now = parseValue(attribute, clock?.now);
    for (const { values } of waiting) values[name] = now;
  }
}

/** Serializes blobs, and puts those that belong in a store there. Errors name their attribute. */
export async function renderBlobs(target: InsertTarget, row: NewRow): Promise<Map<string, string>> {
  const { context, transaction, table } = target;
  const rendered = new Map<string, string>();
  for (const attribute of table.attributes) {
    if (!row.blobs || !Object.hasOwn(row.blobs, attribute.name)) continue;
    const source = row.blobs[attribute.name]!;
    const value = await ('copyOf' in source
      ? storedBlob(target, attribute, source.copyOf)
      : prepareBlob(context, transaction, table, attribute, source, keyOf(table, row.values as Row)));
    const text = transaction.dialect.render(value);
    await assertFitsPacket(transaction, attribute, text.length);
    rendered.set(attribute.name, text);
  }
  return rendered;
}

async function storedBlob(
  { transaction, table }: InsertTarget,
  { name, type }: Attribute,
  key: RowKey,
): Promise<Sql> {
  if (type.kind !== 'blob' || !canCopyBlob(type))
    throw new AppError('bad_value', `${name} belongs to one row, and cannot be copied.`, { attribute: name });
  const [row] = await transaction.query(
    sql`SELECT ${column(name)} AS contents FROM ${tableName(table)} WHERE ${matchKey(transaction.dialect, table, key)}`,
  );
  if (!row) throw new AppError('not_found', `The row to copy ${name} from is gone.`, { attribute: name });
  return sql`${row.contents}`;
}

// The server would drop the connection without a word.
async function assertFitsPacket(transaction: Queryable, { name }: Attribute, size: number): Promise<void> {
  if (size < charactersPerStatement || transaction.dialect.name !== 'mysql') return;
  const [server] = await transaction.query(sql`SELECT @@max_allowed_packet AS packet`);
  const packet = Number(server?.packet);
  if (size < packet - 65_536) return;
  const megabytes = (packet / 2 / 2 ** 20).toFixed(1);
  const message = `${name} is larger than the ${megabytes} MB that this database takes (half of its max_allowed_packet).`;
  throw new AppError('too_large', message, { attribute: name });
}

export function rowRenderer({ transaction: { dialect }, table }: InsertTarget) {
  const attributes = writableAttributes(table);
  // To MySQL the default of a counter is 0, which our SQL mode stores as it is.
  const leftOut = ({ autoIncrement }: Attribute) =>
    autoIncrement && dialect.name === 'mysql' ? 'NULL' : 'DEFAULT';
  return (row: NewRow, blobs?: Map<string, string>): RenderedRow => {
    const literals = attributes.map((attribute) => {
      const value = row.values[attribute.name];
      return value === undefined
        ? (blobs?.get(attribute.name) ?? leftOut(attribute))
        : literalOf(dialect, attribute, value);
    });
    return { row, text: `(${literals.join()})` };
  };
}

/** Runs of rows that fit one statement, and in which the server numbers either every row or none. */
export function statementsOf(table: Table, rows: readonly RenderedRow[]): RenderedRow[][] {
  const counter = counterOf(table);
  const runs: RenderedRow[][] = [];
  let size = 0;
  let wasNumbered = false;
  for (const rendered of rows) {
    const isNumbered = counter !== undefined && rendered.row.values[counter.name] === undefined;
    size += rendered.text.length;
    if (runs.length === 0 || size > charactersPerStatement || isNumbered !== wasNumbered) {
      runs.push([]);
      size = rendered.text.length;
    }
    runs.at(-1)!.push(rendered);
    wasNumbered = isNumbered;
  }
  return runs;
}

export function counterOf(table: Table): Attribute | undefined {
  return table.attributes.find((attribute) => attribute.autoIncrement);
}

/** Inserts one run, and writes the numbers that the server gave into its rows. */
export async function runInsert(
  { transaction, table }: InsertTarget,
  run: readonly RenderedRow[],
): Promise<void> {
  const columns = sql.join(writableAttributes(table).map(({ name }) => column(name)));
  const values = sql.raw(run.map(({ text }) => text).join());
  const insert = sql`INSERT INTO ${tableName(table)} (${columns}) VALUES ${values}`;
  const counter = counterOf(table);
  if (!counter || run[0]!.row.values[counter.name] !== undefined)
    return void (await transaction.execute(insert));
  const numbers = await insertNumbered(transaction, table, counter, insert);
  numbers.forEach((number, at) => (run[at]!.row.values[counter.name] = parseValue(counter, number)));
}

async function insertNumbered(transaction: Queryable, table: Table, counter: Attribute, insert: Sql) {
  if (transaction.dialect.name === 'postgres') {
    // RETURNING needs the right to read.
    if (!table.can.select) return transaction.execute(insert).then(() => []);
    const rows = await transaction.query(sql`${insert} RETURNING ${column(counter.name)} AS number`);
    return rows.map(({ number }) => String(number));
  }
  // InnoDB gives an insert whose length it knows consecutive numbers, in every lock mode.
  const { insertId, affectedRows } = await transaction.execute(insert);
  const [server] = await transaction.query(sql`SELECT @@auto_increment_increment AS step`);
  const step = BigInt(String(server?.step));
  return Array.from({ length: affectedRows }, (_, at) => String(BigInt(insertId!) + BigInt(at) * step));
}
