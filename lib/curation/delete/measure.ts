import { createHash } from 'node:crypto';
import type { Context } from '@/lib/catalog/context';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { getConfig } from '@/lib/config/config';
import type { Dialect } from '@/lib/db/dialect';
import { column, sql, tableName, type Sql } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { isAppError } from '@/lib/errors';
import { formatBytes } from '@/lib/format';
import { readRow, selectList } from '@/lib/values/select';
import type { Row } from '@/lib/values/types';
import { isRecomputable } from './plan';
import type { RowSet } from './row-set';
import type { DeletePreview } from './types';

/** Reckoned for each value that is not text or bytes. */
const bytesPerValue = 8;

async function total(
  queries: Queryable,
  { table, conditions }: RowSet,
  each: Sql,
): Promise<{ count: number; sum: bigint }> {
  const totals = { count: 0, sum: 0n };
  for (const condition of conditions) {
    const [row] = await queries.query(
      sql`SELECT COUNT(*) AS n, SUM(${each}) AS total FROM ${tableName(table)} WHERE ${condition}`,
    );
    totals.count += Number(row?.n);
    totals.sum += BigInt(String(row?.total ?? 0));
  }
  return totals;
}

function keyChecksum(dialect: Dialect, table: Table): Sql {
  const key = table.primaryKey.map((name) => column(name));
  if (key.length === 0) return sql`0`;
  if (dialect.name === 'postgres') return sql`hashtext(ROW(${sql.join(key)})::text)`;
  return sql`CRC32(CONCAT_WS(',', ${sql.join(key.map((part) => sql`CRC32(${part})`))}))`;
}

/** The number of rows in each set, and a fingerprint that changes when other rows take their place. */
export async function countCascade(
  queries: Queryable,
  sets: RowSet[],
): Promise<{ counts: number[]; fingerprint: string }> {
  const counts: number[] = [];
  const lines: string[] = [];
  for (const set of sets) {
    const { count, sum } = await total(queries, set, keyChecksum(queries.dialect, set.table));
    counts.push(count);
    lines.push(JSON.stringify([set.table.id, count, String(sum)]));
  }
  return { counts, fingerprint: createHash('sha256').update(lines.sort().join()).digest('hex').slice(0, 24) };
}

export async function sampleRows(
  queries: Queryable,
  { table, conditions }: RowSet,
  most: number,
): Promise<Row[]> {
  const rows: Row[] = [];
  const list = selectList(queries.dialect, table.attributes);
  for (const condition of conditions) {
    if (rows.length === most) break;
    const found = await queries.query(
      sql`SELECT ${list} FROM ${tableName(table)} WHERE ${condition} LIMIT ${most - rows.length}`,
    );
    rows.push(...found.map((row) => readRow(table.attributes, row)));
  }
  return rows;
}

function rowSize(dialect: Dialect, table: Table): Sql {
  const attributes = [...table.attributes, ...table.hiddenAttributes];
  const lengths = attributes.flatMap(({ name, type, sqlType }) => {
    if (!['string', 'blob', 'json', 'other'].includes(type.kind)) return [];
    const value =
      dialect.name === 'postgres' && sqlType !== 'bytea' ? sql`${column(name)}::text` : column(name);
    return sql`COALESCE(OCTET_LENGTH(${value}), 0)`;
  });
  return sql.join([sql`${attributes.length * bytesPerValue}`, ...lengths], sql` + `);
}

/** With grants on single columns the catalog lacks the others, and only `SELECT *` tells that there are any. */
async function readsWholeRows(transaction: Queryable, table: Table): Promise<boolean> {
  await transaction.execute(sql`SAVEPOINT whole_rows`);
  try {
    await transaction.query(sql`SELECT * FROM ${tableName(table)} LIMIT 0`);
    return true;
  } catch (error) {
    if (!isAppError(error, 'forbidden')) throw error;
    await transaction.execute(sql`ROLLBACK TO SAVEPOINT whole_rows`);
    return false;
  }
}

/** Whether the hand-entered rows among these would be kept. The preview and the delete decide alike. */
export async function undoOutlook(
  { catalog }: Context,
  transaction: Queryable,
  sets: RowSet[],
): Promise<DeletePreview['undo']> {
  const { undoDays: days, undoMegabytes } = getConfig().curation;
  const limitBytes = undoMegabytes * 2 ** 20;
  let bytes = 0;
  let refusal = days === 0 || limitBytes === 0 ? 'Undo is turned off in pipedeck.json.' : null;
  for (const set of sets) {
    if (refusal || isRecomputable(catalog, set.table)) continue;
    bytes += Number((await total(transaction, set, rowSize(transaction.dialect, set.table))).sum);
    if (bytes > limitBytes)
      refusal = `The hand-entered rows are over the limit of ${formatBytes(limitBytes)} that is kept.`;
    else if (!(await readsWholeRows(transaction, set.table))) {
      refusal = `This account may read only some attributes of ${qualifiedName(set.table)}, so its rows cannot be copied.`;
    }
  }
  return { days, bytes, limitBytes, refusal };
}
