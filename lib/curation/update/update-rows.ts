import type { Context } from '@/lib/catalog/context';
import { getAttribute, qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { column, sql, tableName } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { keysRestriction } from '@/lib/query/restriction/build';
import { literalOf, matchKey, parseKey } from '@/lib/values/bind';
import { formatKey, keyOf } from '@/lib/values/format';
import { readRow, selectList } from '@/lib/values/select';
import type { Row, RowKey } from '@/lib/values/types';
import { deleteWithin } from '../delete/delete-rows';
import { holdSnapshot } from '../delete/plan';
import type { DeleteResult } from '../delete/types';
import { explainRefusal } from '../explain';
import type { RowChange } from '../history/chunks';
import { withHistory } from '../history/record';
import { setValue, type NewRow, type Values } from '../insert/new-row';
import { renderBlobs, type InsertTarget } from '../insert/statements';
import { attempt, writeTargetOf } from '../insert/try-insert';
import { assertMayWrite } from '../permissions';
import { problemsError } from '../problems';
import { unmetExpectations } from './expectation';
import type { EditConflict, EditRequest } from './types';

function readChanges(table: Table, set: EditRequest['set']): NewRow {
  const changes: NewRow = { number: 1, values: {} };
  if (Object.keys(set).length === 0) throw new AppError('bad_request', 'Name at least one attribute to set.');
  const problems = Object.entries(set).flatMap(([name, input]) => {
    const attribute = getAttribute(table, name);
    if (attribute.inKey) {
      throw new AppError(
        'bad_request',
        `${name} is in the primary key, which is never changed. Enter a new row and delete this one.`,
        { attribute: name },
      );
    }
    if (attribute.generated || attribute.autoIncrement) {
      throw new AppError('bad_request', `${name} is worked out by the database, and cannot be given.`, {
        attribute: name,
      });
    }
    return setValue(changes, attribute, input) ?? [];
  });
  if (problems.length > 0) throw problemsError(problems, false);
  return changes;
}

async function lockRow(transaction: Queryable, table: Table, key: RowKey): Promise<Row> {
  const { dialect } = transaction;
  const [row] = await transaction.query(
    sql`SELECT ${selectList(dialect, table.attributes)} FROM ${tableName(table)} WHERE ${matchKey(dialect, table, key)} FOR UPDATE`,
  );
  if (row) return readRow(table.attributes, row);
  throw new AppError(
    'not_found',
    `Nothing was saved. ${qualifiedName(table)} has no row with ${formatKey(key)}; it may have been deleted.`,
  );
}

function conflictError(conflicts: EditConflict[]): AppError {
  const names = [...new Set(conflicts.flatMap(({ attributes }) => attributes))].join(', ');
  return new AppError('conflict', `Nothing was saved, because someone else has changed ${names} meanwhile.`, {
    conflicts,
  });
}

async function updateRow(target: InsertTarget, before: Row, changes: NewRow, names: string[]): Promise<void> {
  const { transaction, table } = target;
  const { dialect } = transaction;
  const key = keyOf(table, before);
  const row: NewRow = { ...changes, values: { ...(before as Values), ...changes.values } };
  const blobs = await renderBlobs(target, row);
  const assignments = names.map((name) => {
    const text = blobs.get(name) ?? literalOf(dialect, getAttribute(table, name), row.values[name] ?? null);
    return sql`${column(name)} = ${sql.raw(text)}`;
  });
  const update = sql`UPDATE ${tableName(table)} SET ${sql.join(assignments)} WHERE ${matchKey(dialect, table, key)}`;
  const refusal = await attempt(transaction, () => transaction.execute(update));
  if (refusal) throw problemsError(await explainRefusal(writeTargetOf(target), row, refusal, key), false);
}

/** Gives some rows the same new values: all of them, or none if any is not as expected. */
export async function updateRows(
  context: Context,
  table: Table,
  request: EditRequest,
  signal?: AbortSignal,
): Promise<{ updated: number; deleted: DeleteResult | null }> {
  assertMayWrite(context, table, 'update');
  const changes = readChanges(table, request.set);
  const wanted = request.rows.map(({ key, expect = {} }) => ({ key: parseKey(table, key), expect }));

  return withHistory(context, { action: 'update', signal }, async (transaction, record) => {
    if (request.deleteResults !== undefined) await holdSnapshot(transaction);
    // All are locked before anything else is read, so that MySQL's snapshot is no older than the locks.
    const locked: Row[] = [];
    for (const { key } of wanted) locked.push(await lockRow(transaction, table, key));
    const conflicts: EditConflict[] = [];
    for (const [place, { key, expect }] of wanted.entries()) {
      const current = locked[place] ?? {};
      const attributes = await unmetExpectations(transaction, table, key, current, expect);
      if (attributes.length > 0) conflicts.push({ key, attributes, current });
    }
    if (conflicts.length > 0) throw conflictError(conflicts);

    const changed: RowChange[] = [];
    for (const before of locked) {
      await updateRow({ context, transaction, table }, before, changes, Object.keys(request.set));
      changed.push({ before, after: await lockRow(transaction, table, keyOf(table, before)) });
    }
    await record.rows(table, 'update', changed);

    const where = keysRestriction(wanted.map(({ key }) => key)) || 'true';
    const results = { where, masters: true, resultsOnly: true, expect: request.deleteResults };
    const deleted =
      results.expect === undefined ? null : await deleteWithin(context, transaction, record, table, results);
    return { updated: changed.length, deleted };
  });
}
