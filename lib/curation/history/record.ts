import { randomUUID } from 'node:crypto';
import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import type { Db, Queryable } from '@/lib/db/types';
import { isAppError } from '@/lib/errors';
import { log } from '@/lib/log';
import { getState } from '@/lib/state/client';
import { keyHashes, packChunk, rowsPerChunk, type RowChange } from './chunks';
import type { ChangeKind, HistoryAction } from './types';

/** Takes down what a transaction does. Await each call before making the next. */
export interface Recorder {
  readonly entryId: string;
  /** Records rows and counts them. */
  rows(table: Table, kind: ChangeKind, rows: readonly RowChange[]): Promise<void>;
  /** Counts rows whose contents are not recorded. */
  count(table: Table, kind: ChangeKind, count: number): Promise<void>;
  /** Keeps a chunk from which deleted rows can be put back, without counting them. */
  keep(table: Table, contents: unknown, rowCount: number): Promise<void>;
  /** Adds to the entry's details. */
  describe(details: Record<string, unknown>): void;
}

export interface HistoryOptions {
  action: HistoryAction;
  details?: Record<string, unknown>;
  signal?: AbortSignal;
}

/** One state folder may serve several servers in turn, and their tables may have the same names. */
export function historyServer({ server }: Db): string {
  return `${server.backend}://${server.host}:${server.port}/${server.database ?? ''}`;
}

/**
 * The one way to write to a lab's database. The record is on disk, as `pending`, before COMMIT is sent, and
 * is confirmed after it: a crash may leave a record whose outcome is unknown, but never a write without one.
 */
export async function withHistory<T>(
  context: Context,
  options: HistoryOptions,
  work: (transaction: Queryable, record: Recorder) => Promise<T>,
): Promise<T> {
  const entry = await openEntry(context, options);
  let result: T;
  try {
    result = await context.db.transaction(
      async (transaction) => {
        const value = await work(transaction, entry.recorder);
        await entry.seal();
        return value;
      },
      { signal: options.signal, timeoutMs: 0 },
    );
  } catch (error) {
    // When the answer to COMMIT is lost, the write may have happened, so its record stays.
    if (!(isAppError(error) && error.details?.outcomeUnknown)) await entry.discard();
    throw error;
  }
  await entry.confirm();
  return result;
}

async function openEntry({ db }: Context, { action, details: given }: HistoryOptions) {
  const state = await getState();
  const id = randomUUID();
  const details = { ...given };
  const changes = new Map<string, { id: string; count: number; chunks: number }>();
  const where = { id };
  await state.historyEntry.create({
    data: { id, server: historyServer(db), user: db.account.user, action, status: 'open', details: '{}' },
  });

  async function changeOf(table: Table, kind: ChangeKind) {
    const name = `${kind} ${table.id}`;
    let change = changes.get(name);
    if (!change) {
      change = { id: randomUUID(), count: 0, chunks: 0 };
      const position = changes.size;
      changes.set(name, change);
      await state.historyChange.create({
        data: {
          id: change.id,
          entryId: id,
          position,
          schema: table.schema,
          table: table.name,
          kind,
          count: 0,
        },
      });
    }
    return change;
  }

  async function addChunk(
    change: { id: string; chunks: number },
    chunk: { purpose: 'rows' | 'undo'; rowCount: number; keyHashes: Uint8Array<ArrayBuffer> },
    contents: unknown,
  ): Promise<void> {
    const position = change.chunks++;
    const data = await packChunk(contents);
    await state.historyChunk.createMany({ data: [{ ...chunk, changeId: change.id, position, data }] });
  }

  const recorder: Recorder = {
    entryId: id,
    async rows(table, kind, rows) {
      for (let start = 0; start < rows.length; start += rowsPerChunk) {
        const change = await changeOf(table, kind);
        const some = rows.slice(start, start + rowsPerChunk);
        const hashes = keyHashes(
          table.primaryKey,
          some.map((row) => row.after ?? row.before ?? {}),
        );
        change.count += some.length;
        await addChunk(change, { purpose: 'rows', rowCount: some.length, keyHashes: hashes }, some);
      }
    },
    async count(table, kind, count) {
      (await changeOf(table, kind)).count += count;
    },
    async keep(table, contents, rowCount) {
      const change = await changeOf(table, 'delete');
      await addChunk(change, { purpose: 'undo', rowCount, keyHashes: new Uint8Array() }, contents);
    },
    describe: (more) => void Object.assign(details, more),
  };

  // By now the outcome is settled, so a failure of the state file must not be reported as that of the write.
  const tidy = (step: Promise<unknown>) =>
    step.catch((error: unknown) =>
      log.error({ err: error, entry: id }, 'A history entry was left unsettled'),
    );
  const discard = () => tidy(state.historyEntry.deleteMany({ where }));

  return {
    recorder,
    discard,
    async seal() {
      for (const { id, count } of changes.values())
        await state.historyChange.update({ where: { id }, data: { count } });
      await state.historyEntry.update({
        where,
        data: { status: 'pending', details: JSON.stringify(details) },
      });
    },
    confirm: () =>
      changes.size === 0
        ? discard()
        : tidy(state.historyEntry.update({ where, data: { status: 'committed' } })),
  };
}
