import type { Context } from '@/lib/catalog/context';
import { childKeys, isAutoPopulated, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { sql, type Sql } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { parseRestriction } from '@/lib/query/restriction/parse';
import { requiredRestrictionSql } from '@/lib/query/restriction/sql';
import type { Restriction } from '@/lib/query/restriction/tree';
import { mastersOf, planCascade, reach, type Cascade } from './cascade';
import { masterLink } from './master-link';
import { RowSetReader, type RowSet } from './row-set';
import type { CascadeRequest } from './types';

/** Imported and computed tables and their parts. */
export function isRecomputable(catalog: Catalog, table: Table): boolean {
  return isAutoPopulated((table.master ? catalog.tables[table.master] : undefined) ?? table);
}

/** Must come first in a transaction. Afterwards it sees one state of the database, as MySQL's do anyway. */
export async function holdSnapshot(transaction: Queryable): Promise<void> {
  if (transaction.dialect.name === 'postgres')
    await transaction.execute(sql`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ`);
}

/** On PostgreSQL a lock takes the right to update; there the snapshot fails a delete of a row that has changed. */
export function lockClause({ dialect }: Queryable): Sql {
  return dialect.name === 'mysql' ? sql`FOR UPDATE` : sql``;
}

function looksAtOtherTables(restriction: Restriction | null): boolean {
  if (restriction === null) return false;
  if ('items' in restriction) return restriction.items.some(looksAtOtherTables);
  return restriction.kind === 'not' ? looksAtOtherTables(restriction.item) : restriction.kind === 'has';
}

/** The rows asked for are fixed first: `has Session` would stop matching once the sessions had gone. */
async function targetRows(
  context: Context,
  reader: RowSetReader,
  table: Table,
  where: string,
): Promise<RowSet> {
  const alias = 'target';
  const aliased: RowSet = { table, conditions: [requiredRestrictionSql(context, table, where, alias)] };
  const standsAlone = !looksAtOtherTables(parseRestriction(where));
  const isLeaf = childKeys(context.catalog, table.id).length === 0;
  if (standsAlone && (isLeaf || table.primaryKey.length === 0)) {
    // Before MariaDB 11.6, a DELETE from one table takes no alias.
    return { table, conditions: [requiredRestrictionSql(context, table, where, table.name)] };
  }
  if (table.primaryKey.length === 0) {
    throw new AppError(
      'bad_request',
      `${qualifiedName(table)} has no primary key, so restrict it by its own attributes to delete.`,
    );
  }
  return reader.keyed(table, await reader.tuples(aliased, table.primaryKey, alias));
}

/** The results that were made from some rows. Those made from a master may have read its parts. */
async function resultsOf(catalog: Catalog, reader: RowSetReader, rows: RowSet): Promise<RowSet[]> {
  const link = masterLink(catalog, rows.table);
  const { sets } = await reach(catalog, reader, [link ? await mastersOf(catalog, reader, rows, link) : rows]);
  return [...sets.values()].filter(({ table }) => table !== rows.table && isRecomputable(catalog, table));
}

export async function planDelete(
  context: Context,
  transaction: Queryable,
  table: Table,
  request: CascadeRequest,
  purpose: 'preview' | 'delete',
): Promise<Cascade> {
  const { catalog } = context;
  if (!table.can.select)
    throw new AppError('forbidden', `This account may not read ${qualifiedName(table)}.`);
  const reader = new RowSetReader(transaction, purpose === 'delete' ? lockClause(transaction) : sql``);
  const target = await targetRows(context, reader, table, request.where);
  const seeds = request.resultsOnly ? await resultsOf(catalog, reader, target) : [target];
  return planCascade(catalog, reader, seeds, request.masters || request.resultsOnly);
}
