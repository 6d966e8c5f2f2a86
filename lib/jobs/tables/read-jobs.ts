import type { Context } from '@/lib/catalog/context';
import { findAttribute, keyAttributes } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { and, sql, tableName, type Sql } from '@/lib/db/sql';
import type { RawRow } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { matchKey } from '@/lib/values/bind';
import { readRow, selectList } from '@/lib/values/select';
import type { RowKey } from '@/lib/values/types';
import { addressOf, type Job, type JobStatus } from '../types';
import { decodeJobKey } from './job-blobs';
import { isJobOf, jobTablesOf, type JobTable } from './job-tables';

export function changedAt({ generation }: JobTable): Sql {
  if (generation === 'legacy') return sql`j.timestamp`;
  return sql`CASE j.status WHEN 'reserved' THEN COALESCE(j.reserved_time, j.created_time)
    ELSE COALESCE(j.completed_time, j.created_time) END`;
}

/** By the server's own clock, so that no time zone comes into it. */
export function secondsSince(dialect: Dialect, time: Sql): Sql {
  return dialect.name === 'postgres'
    ? sql`EXTRACT(EPOCH FROM LOCALTIMESTAMP - ${time})`
    : sql`TIMESTAMPDIFF(SECOND, ${time}, NOW())`;
}

/** The rows of a job table, as `j`, that belong to one table. */
export function jobsOf(jobTable: JobTable, table: Table, condition: Sql): Sql {
  const from = sql`${tableName(jobTable.table)} j WHERE ${condition}`;
  if (jobTable.generation === 'modern') return from;
  return sql`${from} AND (j.table_name = ${table.name} OR j.table_name LIKE ${`%.${table.className}`})`;
}

export const hasStatus = (statuses: readonly JobStatus[]): Sql => sql`j.status IN (${sql.join(statuses)})`;

function selection(dialect: Dialect, jobTable: JobTable): Sql {
  // The oldest `~jobs` tables lack some of these.
  const optional = (name: string): Sql =>
    sql`${findAttribute(jobTable.table, name) ? sql.id('j', name) : sql`NULL`} AS ${sql.id(name)}`;
  const time = changedAt(jobTable);
  const common = sql`j.status, j.error_message, ${sql.join(['user', 'host', 'pid', 'connection_id'].map(optional))},
    ${time} AS _time, ${secondsSince(dialect, time)} AS _age`;
  if (jobTable.generation === 'legacy')
    return sql`${common}, j.table_name, j.key_hash, ${sql.id('j', 'key')}`;
  return sql`${common}, j.priority, CASE WHEN j.scheduled_time > CURRENT_TIMESTAMP(3) THEN 1 ELSE 0 END AS _delayed,
    ${selectList(dialect, keyAttributes(jobTable.table), 'j')}`;
}

function identify(jobTable: JobTable, table: Table, row: RawRow): Pick<Job, 'id' | 'client' | 'key'> {
  if (jobTable.generation === 'modern') {
    const key = readRow(keyAttributes(jobTable.table), row) as RowKey;
    return { id: JSON.stringify(key), client: 'modern', key };
  }
  return {
    id: `${String(row.key_hash)}:${String(row.table_name)}`,
    client: row.table_name === table.name ? 'legacy' : 'matlab',
    key: decodeJobKey(table, row.key as Buffer | null),
  };
}

export const generationOfId = (id: string): JobTable['generation'] =>
  id.startsWith('{') ? 'modern' : 'legacy';

/** The condition that only the job with this id meets. */
export function matchJob(dialect: Dialect, jobTable: JobTable, id: string): Sql {
  if (jobTable.generation === 'legacy') {
    const colon = id.indexOf(':');
    return and([sql`table_name = ${id.slice(colon + 1)}`, sql`key_hash = ${id.slice(0, colon)}`]);
  }
  let key;
  try {
    key = JSON.parse(id) as RowKey;
  } catch {
    throw new AppError('bad_request', 'That is not the id of a job.');
  }
  return matchKey(dialect, jobTable.table, key);
}

export async function readJobTable(
  { db }: Context,
  jobTable: JobTable,
  table: Table,
  condition: Sql,
  newest?: number,
): Promise<Job[]> {
  const limit = newest === undefined ? sql`` : sql`ORDER BY _time DESC LIMIT ${newest}`;
  const rows = await db.query(
    sql`SELECT ${selection(db.dialect, jobTable)} FROM ${jobsOf(jobTable, table, condition)} ${limit}`,
  );
  // The server compares names without regard to case.
  const own = rows.filter(
    (row) => jobTable.generation === 'modern' || isJobOf(String(row.table_name), table),
  );
  return own.map((row) => ({
    ...addressOf(table),
    ...identify(jobTable, table, row),
    status: row.status as JobStatus,
    errorMessage: String(row.error_message ?? ''),
    user: String(row.user ?? ''),
    host: String(row.host ?? ''),
    pid: Number(row.pid),
    connectionId: String(row.connection_id ?? 0),
    connection: null,
    time: row._time === null ? null : String(row._time),
    ageSeconds: row._age === null ? null : Math.max(Number(row._age), 0),
    priority: jobTable.generation === 'modern' ? Number(row.priority) : null,
    delayed: Number(row._delayed) === 1,
  }));
}

/** The jobs changed at `from`, and at least `older` of those just before; from the newest if `from` is null. */
export interface JobWindow {
  from: string | null;
  older: number;
}

/** A 2.x queue has a row for every key that waits, so a page of it must not read them all. */
async function inWindow(
  { db }: Context,
  jobTable: JobTable,
  condition: Sql,
  { from, older }: JobWindow,
): Promise<Sql> {
  const time = changedAt(jobTable);
  const before = from === null ? [] : [sql`${time} < ${from}`];
  const [last] = await db.query(sql`SELECT ${time} AS _time FROM ${tableName(jobTable.table)} j
    WHERE ${and([condition, ...before])} ORDER BY _time DESC LIMIT 1 OFFSET ${older}`);
  return and([
    condition,
    ...(from === null ? [] : [sql`${time} <= ${from}`]),
    ...(last ? [sql`${time} >= ${String(last._time)}`] : []),
  ]);
}

/** A table's jobs in these states, without their stacks. With a window, some outside it may be left out. */
export async function readJobs(
  context: Context,
  table: Table,
  statuses: readonly JobStatus[],
  window?: JobWindow,
): Promise<Job[]> {
  const lists = jobTablesOf(context.catalog, table).map(async (jobTable) => {
    const all = hasStatus(statuses);
    const windowed = window && jobTable.generation === 'modern';
    return readJobTable(
      context,
      jobTable,
      table,
      windowed ? await inWindow(context, jobTable, all, window) : all,
    );
  });
  return (await Promise.all(lists)).flat();
}
