import type { Dialect } from './dialect';
import type { Sql } from './sql';

export interface ServerSettings {
  backend: 'mysql' | 'postgresql';
  host: string;
  port: number;
  /** The PostgreSQL database that holds the schemas. */
  database?: string;
  /** DataJoint's `use_tls`: unset tries TLS and falls back. A CA (PEM text) turns on verification. */
  tls: { mode: 'prefer' | 'require' | 'off'; ca?: string };
}

export interface PoolLimits {
  connectionsPerAccount: number;
  connectionsTotal: number;
  idleSeconds: number;
  /** A connection older than this is not used again, so that the server checks password and grants anew. */
  recheckSeconds?: number;
  queryTimeoutSeconds: number;
}

export interface Account {
  user: string;
  password: string;
}

/**
 * As the driver gives it: 64-bit integers (so `COUNT(*)` too), decimals, dates, times and JSON are text;
 * binary columns are Buffers; booleans come only from PostgreSQL.
 */
export type Cell = string | number | boolean | Buffer | null;
export type RawRow = Record<string, Cell>;

export interface QueryOptions {
  /** Aborting stops the query on the server. */
  signal?: AbortSignal;
  /** Overrides the configured time limit; 0 lifts it. */
  timeoutMs?: number;
  /** For a stream: how many rows are held at a time. */
  batchRows?: number;
}

export interface WriteResult {
  /** Rows matched, whether or not their values changed. */
  affectedRows: number;
  /** The first auto-increment value that MySQL generated. */
  insertId: string | null;
}

export interface Queryable {
  readonly dialect: Dialect;
  query<Row = RawRow>(statement: Sql, options?: QueryOptions): Promise<Row[]>;
  execute(statement: Sql, options?: QueryOptions): Promise<WriteResult>;
  /**
   * Rows in batches, read no faster than they are taken. No time limit unless one is given.
   * A transaction can run nothing else until its stream has ended, and fails if that is left early.
   */
  stream<Row = RawRow>(statement: Sql, options?: QueryOptions): AsyncIterable<Row[]>;
}

/** The database as one account sees it. Every failure is an AppError. */
export interface Db extends Queryable {
  readonly server: ServerSettings;
  readonly account: Account;
  /** Runs `work` on one connection: commits if it resolves, rolls back if it throws. */
  transaction<T>(work: (transaction: Queryable) => Promise<T>, options?: QueryOptions): Promise<T>;
}
