import { AppError, isAppError } from '@/lib/errors';
import type { Dialect } from './dialect';
import type { Connection } from './driver';
import { openConnection, pool, type Lease } from './pool';
import type { Sql } from './sql';
import type { Account, Db, PoolLimits, Queryable, QueryOptions, RawRow, ServerSettings } from './types';

/** Our own timer stops a statement first; the server's limit is for when this process cannot. */
const serverLimitMarginMs = 2000;
const streamBatchRows = 1000;

type Run = (statement: Sql, options?: QueryOptions) => ReturnType<Connection['run']>;
type Stream = (statement: Sql, options?: QueryOptions) => AsyncIterable<RawRow[]>;

const abandoned = (): AppError =>
  new AppError('cancelled', 'The request was abandoned, and its query stopped.');

const timedOut = (milliseconds: number): AppError =>
  new AppError(
    'timeout',
    `The query passed the time limit of ${milliseconds / 1000} s and was stopped on the server.`,
  );

function queryable(dialect: Dialect, run: Run, stream: Stream): Queryable {
  return {
    dialect,
    stream: stream as Queryable['stream'],
    query: async <Row>(statement: Sql, options?: QueryOptions) =>
      (await run(statement, options)).rows as Row[],
    async execute(statement, options) {
      const { affectedRows, insertId } = await run(statement, options);
      return { affectedRows, insertId };
    },
  };
}

/** Proves the account's password, and gives the database as that account sees it. */
export async function connect(server: ServerSettings, account: Account, limits: PoolLimits): Promise<Db> {
  const acquire = (signal?: AbortSignal): Promise<Lease> =>
    signal?.aborted ? Promise.reject(abandoned()) : pool.acquire(server, account, limits, signal);

  const first = await acquire();
  const { dialect } = first.connection;
  first.release();

  /** Ends the whole connection, not just its query: a late signal then cannot hit the next statement. */
  async function kill(connection: Connection): Promise<void> {
    const killer = await openConnection(server, account).catch(() => undefined);
    await killer?.run(connection.killStatement).catch(() => undefined);
    killer?.close();
    connection.close(true);
  }

  /** Kills the connection on abort or at the time limit. The function it returns ends the watch and gives the reason. */
  function watch(connection: Connection, signal: AbortSignal | undefined, timeoutMs: number) {
    let stopped: Promise<AppError> | undefined;
    const stop = (reason: AppError): void => void (stopped ??= kill(connection).then(() => reason));
    const abandon = (): void => stop(abandoned());
    const timer = timeoutMs > 0 ? setTimeout(() => stop(timedOut(timeoutMs)), timeoutMs) : undefined;
    signal?.addEventListener('abort', abandon);
    if (signal?.aborted) abandon();
    return (): Promise<AppError> | undefined => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abandon);
      return stopped;
    };
  }

  async function runOn(connection: Connection, statement: Sql, options: QueryOptions = {}): ReturnType<Run> {
    if (options.signal?.aborted) throw abandoned();
    const text = dialect.render(statement);
    const timeoutMs = Math.ceil(options.timeoutMs ?? limits.queryTimeoutSeconds * 1000);
    const endWatch = watch(connection, options.signal, timeoutMs);
    const [outcome] = await Promise.allSettled([
      connection.limitTime(timeoutMs && timeoutMs + serverLimitMarginMs).then(() => connection.run(text)),
    ]);
    const stopped = endWatch();
    if (stopped) throw await stopped;
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }

  const run: Run = async (statement, options) => {
    const { connection, release } = await acquire(options?.signal);
    return runOn(connection, statement, options).finally(release);
  };

  async function* streamOn(
    connection: Connection,
    statement: Sql,
    options: QueryOptions,
    inTransaction: boolean,
  ) {
    const text = dialect.render(statement);
    const endWatch = watch(connection, options.signal, options.timeoutMs ?? 0);
    let finished = false;
    try {
      await connection.limitTime(0);
      yield* connection.stream(text, options.batchRows ?? streamBatchRows, inTransaction);
      finished = true;
    } catch (error) {
      throw (await endWatch()) ?? error;
    } finally {
      await (endWatch() ?? (finished ? undefined : kill(connection)));
    }
  }

  const stream: Stream = async function* (statement, options = {}) {
    const { connection, release } = await acquire(options.signal);
    try {
      yield* streamOn(connection, statement, options, false);
    } finally {
      release();
    }
  };

  async function transaction<T>(
    work: (queries: Queryable) => Promise<T>,
    defaults: QueryOptions = {},
  ): Promise<T> {
    const { connection, release } = await acquire(defaults.signal);
    // After a deadlock MySQL has rolled back already, and would commit each later statement by itself.
    let ended: Error | undefined;
    let queue: Promise<unknown> = Promise.resolve();
    const runInTurn: Run = (statement, options) => {
      const result = queue.then(async () => {
        if (ended) throw ended;
        return runOn(connection, statement, { ...defaults, ...options }).catch((error: unknown) => {
          if (isAppError(error, 'conflict') || connection.closed) ended = error as Error;
          throw error;
        });
      });
      queue = result.catch(() => undefined);
      return result;
    };
    const streamInTurn: Stream = async function* (statement, options) {
      await queue;
      if (ended) throw ended;
      yield* streamOn(connection, statement, { ...defaults, ...options }, true);
    };
    const finish = async (): Promise<Error | undefined> => {
      const failure = ended;
      ended ??= new Error('The transaction has ended');
      await queue;
      return failure;
    };
    try {
      await connection.run('BEGIN');
      const result = await work(queryable(dialect, runInTurn, streamInTurn));
      await queue;
      const failure = await finish();
      if (failure) throw failure;
      await commit(connection);
      return result;
    } catch (error) {
      await finish();
      if (!connection.closed) await connection.run('ROLLBACK').catch(() => connection.close(true));
      throw error;
    } finally {
      release();
    }
  }

  return { ...queryable(dialect, run, stream), server, account, transaction };
}

async function commit(connection: Connection): Promise<void> {
  const wasOpen = !connection.closed;
  try {
    await connection.run('COMMIT');
  } catch (error) {
    if (!wasOpen || !isAppError(error, 'database_unavailable')) throw error;
    throw new AppError(
      'database_unavailable',
      'The connection was lost while saving, so either all of the change was saved or none. Look before you try again.',
      { outcomeUnknown: true },
    );
  }
}

export function closeAllConnections(): Promise<void> {
  pool.closeAll();
  return Promise.resolve();
}
