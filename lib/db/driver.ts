import type { Dialect } from './dialect';
import type { Account, RawRow, ServerSettings, WriteResult } from './types';

export const connectTimeoutMs = 10_000;

/** One connection to one kind of server. Its failures are already AppErrors. */
export interface Connection {
  readonly dialect: Dialect;
  readonly closed: boolean;
  /** The statement with which another connection of the same account ends this one. */
  readonly killStatement: string;
  run(text: string): Promise<WriteResult & { rows: RawRow[] }>;
  stream(text: string, batchRows: number, inTransaction: boolean): AsyncIterable<RawRow[]>;
  /** Has the server itself stop longer statements, even if this process dies. 0 lifts the limit. */
  limitTime(milliseconds: number): Promise<void>;
  /** `abruptly` does not wait for a running statement. */
  close(abruptly?: boolean): void;
}

export type Driver = (server: ServerSettings, account: Account) => Promise<Connection>;

/** Tries TLS and, where that is only preferred and the server offers none that works, goes without. */
export async function withTls<T>(
  { mode, ca }: ServerSettings['tls'],
  open: (tls: { ca?: string; rejectUnauthorized: boolean } | undefined) => Promise<T>,
  isTlsFailure: (error: unknown) => boolean,
): Promise<T> {
  if (mode === 'off') return open(undefined);
  try {
    return await open({ ca, rejectUnauthorized: ca !== undefined });
  } catch (error) {
    if (mode === 'prefer' && ca === undefined && isTlsFailure(error)) return open(undefined);
    throw error;
  }
}
