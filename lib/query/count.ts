import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { sql, type Sql } from '@/lib/db/sql';
import type { QueryOptions, RawRow } from '@/lib/db/types';
import { onPostgres } from './dialect-sql';
import { isUnrestricted } from './restriction/build';
import { openSource, type Source } from './source';
import type { Query } from './types';

type Counted = Pick<Query, 'where' | 'add'>;

export async function countSource(
  { db }: Context,
  source: Source,
  conditions: Sql[],
  options?: QueryOptions,
): Promise<number> {
  const [row] = await db.query(sql`SELECT COUNT(*) AS n ${source.from(...conditions)}`, options);
  return Number(row?.n);
}

export async function countRows(
  context: Context,
  table: Table,
  query: Counted = {},
  options?: QueryOptions,
): Promise<number> {
  return countSource(context, openSource(context, table, query), [], options);
}

/** What the server expects without reading any row, or null where it would only be guessing. */
export async function estimateRows(
  context: Context,
  table: Table,
  query: Counted = {},
  options?: QueryOptions,
): Promise<number | null> {
  const source = openSource(context, table, query);
  if (isUnrestricted(query.where)) return table.rowEstimate;
  // Explaining a view takes a privilege of its own.
  if (table.isView) return null;
  // MySQL 9 gives a tree unless it is asked for the table.
  const format = onPostgres(source.dialect) ? sql`` : sql`FORMAT=TRADITIONAL`;
  const plan = await context.db.query(sql`EXPLAIN ${format} SELECT 1 ${source.from()}`, options);
  return onPostgres(source.dialect) ? postgresEstimate(plan) : mysqlEstimate(plan);
}

function postgresEstimate([top]: RawRow[]): number | null {
  const rows = / rows=(\d+) /.exec(String(top?.['QUERY PLAN']))?.[1];
  return rows === undefined ? null : Number(rows);
}

/** MySQL knows how many rows lie in a range of an index, and little about any other condition. */
function mysqlEstimate([only, another]: RawRow[]): number | null {
  const isByIndex = only && !another && ['const', 'ref', 'range'].includes(String(only.type));
  return isByIndex ? Number(only.rows) : null;
}
