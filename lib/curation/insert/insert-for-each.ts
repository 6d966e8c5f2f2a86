import type { Context } from '@/lib/catalog/context';
import { getAttribute, getQualifiedTable, parentKeys } from '@/lib/catalog/lookup';
import type { ForeignKey, Table } from '@/lib/catalog/types';
import { column, sql, tableName } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { restrictionSql } from '@/lib/query/restriction/sql';
import { readRow, selectList } from '@/lib/values/select';
import { withHistory } from '../history/record';
import { assertMayWrite } from '../permissions';
import { problemsError } from '../problems';
import { findStoredRows, tupleOf } from '../stored-rows';
import { insertAndRecord, readRows } from './insert-rows';

const mostParents = 100_000;

export interface ForEachRequest {
  /** `schema.Class` */
  parent: string;
  /** The name of the foreign key, where several lead to that parent. */
  foreignKey?: string;
  where?: string;
  values: Record<string, unknown>;
  /** Passes over parents for which a row with this key exists. */
  skipExisting?: boolean;
  /** How many parents the person was shown. With any other number, nothing is inserted. */
  expect?: number;
}

export interface ForEachResult {
  inserted: number;
  skipped: number;
}

/** Inserts one row for each row of a restricted parent, all with the same other values. All or none. */
export async function insertForEach(
  context: Context,
  table: Table,
  request: ForEachRequest,
  signal?: AbortSignal,
): Promise<ForEachResult> {
  assertMayWrite(context, table, 'insert');
  const parent = getQualifiedTable(context.catalog, request.parent);
  const foreignKey = keyTo(context, table, parent, request.foreignKey);
  const taken = foreignKey.attributes.find(({ child }) => Object.hasOwn(request.values, child));
  if (taken)
    throw new AppError(
      'bad_request',
      `${taken.child} comes from each ${parent.className}, and cannot be given.`,
    );

  const details = { parent: request.parent, where: request.where };
  return withHistory(context, { action: 'insert', details, signal }, async (transaction, record) => {
    const keys = await parentRows(context, transaction, parent, foreignKey, request);
    const inputs = keys.map((key) => ({ ...request.values, ...key }));
    const shared = readRows(table, inputs.slice(0, 1)).problems;
    if (shared.length > 0) throw problemsError(shared, false);
    const all = readRows(table, inputs);
    if (all.problems.length > 0) throw problemsError(all.problems);

    const tuples = all.rows.map(({ values }) => tupleOf(values, table.primaryKey));
    const skips = request.skipExisting && table.primaryKey.length > 0;
    const stored = skips ? await findStoredRows(transaction, { table, by: table.primaryKey, tuples }) : [];
    const rows = all.rows.filter((_, at) => !stored[at]);
    const problems = await insertAndRecord({ context, transaction, table }, rows, record);
    if (problems.length > 0) throw problemsError(problems, false);
    return { inserted: rows.length, skipped: all.rows.length - rows.length };
  });
}

function keyTo({ catalog }: Context, table: Table, parent: Table, name?: string): ForeignKey {
  const candidates = parentKeys(catalog, table.id).filter((key) => key.parent === parent.id);
  const [only, another] = candidates.filter((key) => name === undefined || key.name === name);
  if (!only)
    throw new AppError('bad_request', `${table.className} has no such foreign key to ${parent.className}.`);
  if (!another) return only;
  const names = candidates.map((key) => key.name).join(', ');
  throw new AppError(
    'ambiguous',
    `${table.className} refers to ${parent.className} more than once. Give one of these as foreignKey: ${names}.`,
  );
}

/** The parents' keys, under the child's names. */
async function parentRows(
  context: Context,
  transaction: Queryable,
  parent: Table,
  foreignKey: ForeignKey,
  { where = '', expect }: ForEachRequest,
) {
  const attributes = foreignKey.attributes.map((pair) => getAttribute(parent, pair.parent));
  const found = await transaction.query(sql`SELECT ${selectList(transaction.dialect, attributes, 'p')}
    FROM ${tableName(parent)} AS p WHERE ${restrictionSql(context, parent, where, 'p')}
    ORDER BY ${sql.join(attributes.map(({ name }) => column(name, 'p')))} LIMIT ${mostParents + 1}`);
  if (found.length > mostParents)
    throw new AppError(
      'too_large',
      `Rows can be entered for at most ${mostParents.toLocaleString('en')} parents at once.`,
    );
  if (expect !== undefined && found.length !== expect)
    throw new AppError(
      'conflict',
      `Nothing was saved. ${found.length} rows of ${parent.className} match now, where ${expect} did before.`,
    );
  return found.map((raw) => {
    const row = readRow(attributes, raw);
    return Object.fromEntries(foreignKey.attributes.map((pair) => [pair.child, row[pair.parent]]));
  });
}
