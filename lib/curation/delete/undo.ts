import type { Context } from '@/lib/catalog/context';
import { descendants } from '@/lib/catalog/graph';
import { qualifiedName, tableId } from '@/lib/catalog/lookup';
import type { Table, TableId } from '@/lib/catalog/types';
import { column, sql, tableName } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { AppError, isAppError, type ErrorCode } from '@/lib/errors';
import { getState } from '@/lib/state/client';
import { literalOf } from '@/lib/values/bind';
import { unpackChunk } from '../history/chunks';
import { forgetExpired } from '../history/expiry';
import { historyServer, withHistory } from '../history/record';
import { restoreRefusal } from '../permissions';
import { shownRows, storedColumns, type ExactCopy } from './exact-copy';
import { isRecomputable } from './plan';
import type { UndoResult } from './types';

/** At three bytes a character this is still within MySQL 5.7's default packet of 4 MB. */
const charactersPerStatement = 1_000_000;

interface Kept {
  table: Table;
  changeId: string;
  chunks: { position: number; rowCount: number }[];
}

async function* copiesOf({ changeId, chunks }: Kept): AsyncIterable<ExactCopy> {
  const state = await getState();
  for (const { position } of chunks) {
    const chunk = await state.historyChunk.findUnique({
      where: { changeId_purpose_position: { changeId, purpose: 'undo', position } },
    });
    if (!chunk) throw new AppError('conflict', 'These rows were put back by someone else just now.');
    yield unpackChunk<ExactCopy>(chunk.data);
  }
}

/** What an entry keeps, parents first, and the tables below the results that went with it. */
async function findKept(context: Context, id: string): Promise<{ kept: Kept[]; belowResults: Set<TableId> }> {
  await forgetExpired();
  const changes = await (
    await getState()
  ).historyChange.findMany({
    where: {
      entryId: id,
      kind: 'delete',
      entry: { server: historyServer(context.db), status: { not: 'open' } },
    },
    orderBy: { position: 'asc' },
    include: {
      chunks: {
        where: { purpose: 'undo' },
        select: { position: true, rowCount: true },
        orderBy: { position: 'asc' },
      },
    },
  });
  const tableOf = (change: { schema: string; table: string }) =>
    context.catalog.tables[tableId(change.schema, change.table)];
  if (!changes.some((change) => tableOf(change)?.can.select))
    throw new AppError('not_found', 'There is no such delete in the history.');

  const kept = changes.flatMap((change): Kept[] => {
    if (change.chunks.length === 0) return [];
    const table = tableOf(change);
    if (!table)
      throw new AppError(
        'forbidden',
        'Some of these rows belong to a table that was dropped, or that this account cannot see.',
      );
    const refusal = restoreRefusal(table);
    if (refusal) throw new AppError('forbidden', refusal);
    return [{ table, changeId: change.id, chunks: change.chunks }];
  });
  if (kept.length === 0) {
    throw new AppError(
      'conflict',
      'No rows of this delete are kept: they were put back already, were too many or too old, or were all results.',
    );
  }
  const results = changes
    .flatMap((change) => tableOf(change) ?? [])
    .filter((table) => isRecomputable(context.catalog, table));
  return {
    kept,
    belowResults: descendants(
      context.catalog,
      results.map((table) => table.id),
    ),
  };
}

async function insertCopy(transaction: Queryable, table: Table, copy: ExactCopy): Promise<void> {
  const { dialect } = transaction;
  const stored = storedColumns(dialect, table);
  const columns = copy.attributes.map((name) => {
    const attribute = stored.find((candidate) => candidate.name === name);
    if (attribute) return attribute;
    throw new AppError(
      'conflict',
      `Nothing was put back: ${qualifiedName(table)} lacks an attribute that the rows had, or hides it from this account.`,
    );
  });
  const head = sql`INSERT INTO ${tableName(table)} (${sql.join(copy.attributes.map((name) => column(name)))})
    ${dialect.name === 'postgres' ? sql`OVERRIDING SYSTEM VALUE` : sql``}`;
  let values: string[] = [];
  let size = 0;
  for (const [place, row] of copy.rows.entries()) {
    const text = `(${columns.map((attribute, at) => literalOf(dialect, attribute, row[at] ?? null)).join()})`;
    values.push(text);
    size += text.length;
    if (size < charactersPerStatement && place < copy.rows.length - 1) continue;
    await transaction.execute(sql`${head} VALUES ${sql.raw(values.join())}`);
    [values, size] = [[], 0];
  }
}

const obstacles: Partial<Record<ErrorCode, string>> = {
  duplicate: 'has a row with the same key again. Delete or change that row first.',
  missing_parent: 'refers to a row that has been deleted since. Undo that delete first.',
  bad_value: 'no longer accepts one of the values.',
};

/** Puts the tables back in turn, and gives those that must wait for results, each with its whole family. */
async function putBack(transaction: Queryable, kept: Kept[], belowResults: Set<TableId>): Promise<Kept[]> {
  const familyOf = ({ table }: Kept): TableId => table.master ?? table.id;
  const waiting = new Set<TableId>();
  const savepoint = (place: number) => sql.id(`table_${place}`);
  for (let place = 0, next = kept[0]; next; next = kept[++place]) {
    const family = familyOf(next);
    if (waiting.has(family)) continue;
    await transaction.execute(sql`SAVEPOINT ${savepoint(place)}`);
    try {
      for await (const copy of copiesOf(next)) await insertCopy(transaction, next.table, copy);
    } catch (error) {
      if (!isAppError(error) || !obstacles[error.code]) throw error;
      const mayWait = belowResults.has(next.table.id) || waiting.size > 0;
      if (error.code !== 'missing_parent' || !mayWait) {
        throw new AppError(
          error.code,
          `Nothing was put back: ${qualifiedName(next.table)} ${obstacles[error.code]}`,
          error.details,
        );
      }
      waiting.add(family);
      // Its master may be in already, and must not stay without this part.
      place = kept.findIndex((other) => familyOf(other) === family);
      await transaction.execute(sql`ROLLBACK TO SAVEPOINT ${savepoint(place)}`);
    }
  }
  return kept.filter((table) => waiting.has(familyOf(table)));
}

/**
 * Puts the hand-entered rows of a delete back exactly. Those that refer to deleted results, such as the curation
 * of a sorting, stay kept: the same call puts them back once the results have been populated again.
 */
export async function undoDelete(context: Context, id: string, signal?: AbortSignal): Promise<UndoResult> {
  const { kept, belowResults } = await findKept(context, id);
  const restored = await withHistory(
    context,
    { action: 'restore', details: { undoes: id }, signal },
    async (transaction, record) => {
      const waiting = await putBack(transaction, kept, belowResults);
      const done = kept.filter((table) => !waiting.includes(table));
      if (done.length === 0) {
        const names = waiting.map(({ table }) => qualifiedName(table)).join(', ');
        throw new AppError(
          'missing_parent',
          `The rows of ${names} refer to results that were deleted with them. Populate those first.`,
        );
      }
      for (const one of done) {
        for await (const copy of copiesOf(one))
          await record.rows(
            one.table,
            'insert',
            shownRows(one.table, copy).map((after) => ({ after })),
          );
      }
      return done;
    },
  );
  await (
    await getState()
  ).historyChunk.deleteMany({
    where: { purpose: 'undo', changeId: { in: restored.map(({ changeId }) => changeId) } },
  });

  const counted = ({ table, chunks }: Kept) => ({
    schema: table.schema,
    name: table.name,
    count: chunks.reduce((sum, chunk) => sum + chunk.rowCount, 0),
  });
  return {
    tables: restored.map(counted),
    waiting: kept.filter((table) => !restored.includes(table)).map(counted),
  };
}
