import type { Context } from '@/lib/catalog/context';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { sql, tableName } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { AppError, isAppError } from '@/lib/errors';
import type { Row } from '@/lib/values/types';
import { createBacklog, type Backlog } from '../history/backlog';
import { rowsPerChunk, type RowChange } from '../history/chunks';
import { withHistory, type Recorder } from '../history/record';
import { assertMayWrite, writeRefusal } from '../permissions';
import { exactCopy, selectExactly, shownRows, storedColumns } from './exact-copy';
import { countCascade, sampleRows, undoOutlook } from './measure';
import { holdSnapshot, isRecomputable, lockClause, planDelete } from './plan';
import type { RowSet } from './row-set';
import type { CascadeRequest, DeleteResult } from './types';

/** Of rows that are not kept for undo, the history shows this many for each table. */
const rowsRecorded = 1000;
const rowsWithBlobsPerChunk = 50;

export interface DeleteRequest extends CascadeRequest {
  /** The fingerprint of a preview. */
  expect?: string;
}

const cascadeChanged = (): AppError =>
  new AppError('conflict', 'Nothing was deleted, because the rows that would go have changed meanwhile.', {
    cascadeChanged: true,
  });

const asDeleted = (rows: Row[]): RowChange[] => rows.map((before) => ({ before }));

/** Deletes rows with all that depends on them, or nothing. */
export function deleteRows(
  context: Context,
  table: Table,
  request: DeleteRequest,
  signal?: AbortSignal,
): Promise<DeleteResult> {
  if (!request.resultsOnly) assertMayWrite(context, table, 'delete');
  return withHistory(context, { action: 'delete', signal }, async (transaction, record) => {
    await holdSnapshot(transaction);
    return deleteWithin(context, transaction, record, table, request);
  });
}

/** For a transaction that holds a snapshot, and may go on to other writes. */
export async function deleteWithin(
  context: Context,
  transaction: Queryable,
  record: Recorder,
  table: Table,
  request: DeleteRequest,
): Promise<DeleteResult> {
  const { sets } = await planDelete(context, transaction, table, request, 'delete');
  for (const set of sets) {
    const refusal = writeRefusal(context, set.table, 'delete');
    if (refusal)
      throw new AppError(
        'forbidden',
        `Nothing was deleted: rows of ${qualifiedName(set.table)} would have to go too. ${refusal}`,
      );
  }
  const expected = request.expect === undefined ? undefined : await countCascade(transaction, sets);
  if (expected && expected.fingerprint !== request.expect) throw cascadeChanged();
  const undo = await undoOutlook(context, transaction, sets);
  const isKept = (set: RowSet): boolean =>
    undo.refusal === null && !isRecomputable(context.catalog, set.table);
  record.describe({ schema: table.schema, table: table.name, where: request.where });

  // All are taken down before any goes, and parents first, which is the order that puts them back.
  const backlog = createBacklog();
  const recorded: number[] = [];
  for (const set of sets)
    recorded.push(await (isKept(set) ? keepRows : recordSample)(transaction, record, backlog, set));

  async function deleteChildrenFirst(): Promise<number[]> {
    const counts: number[] = [];
    for (const [place, set] of [...sets.entries()].reverse()) {
      const count = await deleteSet(transaction, set);
      const taken = recorded[place] ?? 0;
      if (count !== (expected?.counts[place] ?? count) || count < taken || (isKept(set) && count !== taken))
        throw cascadeChanged();
      counts.unshift(count);
    }
    return counts;
  }
  const counts = await backlog.flushDuring(deleteChildrenFirst());

  const tables: DeleteResult['tables'] = [];
  for (const [place, set] of sets.entries()) {
    const count = counts[place] ?? 0;
    await record.count(set.table, 'delete', count - (recorded[place] ?? 0));
    tables.push({ schema: set.table.schema, name: set.table.name, count });
  }
  return { tables, undo: sets.some(isKept) ? record.entryId : null };
}

async function keepRows(
  transaction: Queryable,
  record: Recorder,
  backlog: Backlog,
  { table, conditions }: RowSet,
): Promise<number> {
  const columns = storedColumns(transaction.dialect, table);
  const hasBlobs = table.attributes.some(({ type }) => type.kind === 'blob' && type.storage === 'column');
  const batchRows = hasBlobs ? rowsWithBlobsPerChunk : rowsPerChunk;
  const list = selectExactly(transaction.dialect, columns);
  let count = 0;
  for (const condition of conditions) {
    const statement = sql`SELECT ${list} FROM ${tableName(table)} WHERE ${condition} ${lockClause(transaction)}`;
    for await (const rows of transaction.stream(statement, { batchRows })) {
      const copy = exactCopy(columns, rows);
      await backlog.add(rows.length / batchRows, async () => {
        await record.keep(table, copy, rows.length);
        await record.rows(table, 'delete', asDeleted(shownRows(table, copy)));
      });
      count += rows.length;
    }
  }
  return count;
}

async function recordSample(
  transaction: Queryable,
  record: Recorder,
  backlog: Backlog,
  set: RowSet,
): Promise<number> {
  const rows = await sampleRows(transaction, set, rowsRecorded);
  await backlog.add(rows.length / rowsPerChunk, () => record.rows(set.table, 'delete', asDeleted(rows)));
  return rows.length;
}

async function deleteSet(transaction: Queryable, { table, conditions }: RowSet): Promise<number> {
  let count = 0;
  try {
    for (const condition of conditions) {
      count += (await transaction.execute(sql`DELETE FROM ${tableName(table)} WHERE ${condition}`))
        .affectedRows;
    }
  } catch (error) {
    if (!isAppError(error, 'has_dependents')) throw error;
    // The server's own words would name the table, which this account is not meant to know of.
    throw new AppError(
      'has_dependents',
      `Nothing was deleted. Rows of ${qualifiedName(table)} are referred to from a table that this account cannot ` +
        'read, or by rows that were added just now. Try again, or ask someone whose account sees the whole pipeline.',
    );
  }
  return count;
}
