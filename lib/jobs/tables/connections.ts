import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { sql } from '@/lib/db/sql';
import type { Db } from '@/lib/db/types';
import { isAppError } from '@/lib/errors';
import type { ConnectionState, Job } from '../types';
import { readJobs } from './read-jobs';

interface Connections {
  /** The account of each connection, by id. */
  users: Map<string, string>;
  complete: boolean;
  uptimeSeconds: number;
}

async function postgresConnections(db: Db): Promise<Connections> {
  const rows = await db.query(sql`SELECT pid, usename FROM pg_stat_activity`);
  const [server] = await db.query(
    sql`SELECT EXTRACT(EPOCH FROM now() - pg_postmaster_start_time()) AS uptime`,
  );
  const users = new Map(rows.map((row) => [String(row.pid), String(row.usename)]));
  return { users, complete: true, uptimeSeconds: Number(server?.uptime) };
}

/** Without the PROCESS privilege, the list silently holds only the account's own connections. */
async function mysqlConnections(db: Db): Promise<Connections> {
  const rows = await db.query(sql`SELECT ID AS id, USER AS name FROM information_schema.PROCESSLIST`);
  const users = new Map(rows.map((row) => [String(row.id), String(row.name)]));
  const [uptime] = await db.query(sql`SHOW GLOBAL STATUS LIKE 'Uptime'`);
  // This needs the same privilege but says so, whether it is granted directly or through a role.
  const complete = await db.query(sql`SELECT COUNT(*) FROM information_schema.INNODB_TRX`).then(
    () => true,
    (error: unknown) => (isAppError(error, 'forbidden') ? false : Promise.reject(error as Error)),
  );
  return { users, complete, uptimeSeconds: Number(uptime?.Value) };
}

function stateOf(db: Db, { users, complete, uptimeSeconds }: Connections, job: Job): ConnectionState {
  if (job.connectionId === '0') return 'unknown';
  const owner = db.dialect.name === 'mysql' ? job.user.replace(/@[^@]*$/, '') : job.user;
  // Ids are given out again after the server restarts.
  if ((job.ageSeconds ?? 0) > uptimeSeconds + 2) return 'gone';
  const user = users.get(job.connectionId);
  if (user !== undefined) return user === owner || !owner ? 'alive' : 'unknown';
  return complete || owner === db.account.user ? 'gone' : 'unknown';
}

export const jobIdentity = (job: Job): string => JSON.stringify([job.schema, job.name, job.id]);

/** The reservations of these tables, each with whether its worker's connection is still there. */
export async function readReservations(context: Context, tables: readonly Table[]): Promise<Job[]> {
  const read = async (): Promise<Job[]> => {
    const jobs = [];
    for (const table of tables) jobs.push(...(await readJobs(context, table, ['reserved'])));
    return jobs;
  };
  const { db } = context;
  const reserved = await read();
  if (reserved.length === 0) return [];
  const connections = await (db.dialect.name === 'postgres' ? postgresConnections(db) : mysqlConnections(db));
  const jobs = reserved.map((job) => ({ ...job, connection: stateOf(db, connections, job) }));
  if (!jobs.some(({ connection }) => connection === 'gone')) return jobs;

  // A worker may have finished its key and left between the two queries.
  const held = (job: Job): string => jobIdentity(job) + job.connectionId;
  const stillHeld = new Set((await read()).map(held));
  return jobs.filter((job) => stillHeld.has(held(job)));
}
