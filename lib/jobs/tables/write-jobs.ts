import { keyAttributes } from '@/lib/catalog/lookup';
import type { Dialect } from '@/lib/db/dialect';
import { column, or, sql, tableName, type Sql } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { bindValue } from '@/lib/values/bind';
import { readRow, selectList } from '@/lib/values/select';
import type { RowKey } from '@/lib/values/types';
import { chunks } from '../lists';
import { keysFrom, type KeySource } from '../status/key-source';
import type { Job } from '../types';
import { encodeJobKey } from './job-blobs';
import type { JobTable } from './job-tables';
import { keyHash } from './key-hash';
import { generationOfId, matchJob } from './read-jobs';

const jobsPerStatement = 100;

/** Each job only as it was read: one that a worker has taken since is left alone. */
function unchanged(dialect: Dialect, jobTable: JobTable, jobs: Job[]): Sql {
  return or(
    jobs.map((job) => {
      const held = job.status === 'reserved' ? sql`AND pid = ${job.pid} AND host = ${job.host}` : sql``;
      return sql`(${matchJob(dialect, jobTable, job.id)} AND status = ${job.status} ${held})`;
    }),
  );
}

/** Runs `statement` on those of the jobs that are in this job table, and counts them. */
async function change(db: Queryable, jobTable: JobTable, jobs: Job[], statement: Sql): Promise<number> {
  let changed = 0;
  const own = jobs.filter(({ id }) => generationOfId(id) === jobTable.generation);
  for (const some of chunks(own, jobsPerStatement))
    changed += (await db.execute(sql`${statement} WHERE ${unchanged(db.dialect, jobTable, some)}`))
      .affectedRows;
  return changed;
}

export function updateJobs(
  db: Queryable,
  jobTable: JobTable,
  jobs: Job[],
  assignments: Sql,
): Promise<number> {
  return change(db, jobTable, jobs, sql`UPDATE ${tableName(jobTable.table)} SET ${assignments}`);
}

/**
 * Lets workers take the keys again. A 2.x job goes back to `pending`, which holds also where the lab never
 * refreshes the queue, but only if its key still waits: `make` is called for any pending job.
 */
export async function freeJobs(
  db: Queryable,
  jobTable: JobTable,
  jobs: Job[],
  stillWaiting: Set<Job>,
): Promise<number> {
  const pending = (job: Job): boolean => jobTable.generation === 'modern' && stillWaiting.has(job);
  const reset = sql`status = 'pending', reserved_time = NULL, completed_time = NULL, error_message = '',
    error_stack = NULL, ${sql.id('user')} = '', host = '', pid = 0, connection_id = 0`;
  const gone = jobs.filter((job) => !pending(job));
  return (
    (await updateJobs(db, jobTable, jobs.filter(pending), reset)) +
    (await change(db, jobTable, gone, sql`DELETE FROM ${tableName(jobTable.table)}`))
  );
}

/** A job row for each key that meets the condition and has none. */
export async function newJobRows(
  db: Queryable,
  jobTable: JobTable,
  source: KeySource,
  condition: Sql,
  most: number,
) {
  const { dialect } = db;
  const { attributes, table } = source;
  if (jobTable.generation === 'modern') {
    const own = keyAttributes(jobTable.table);
    const same = sql.join(
      own.map(({ name }) => sql`${column(name, 'j')} = ${column(name, 'k')}`),
      sql` AND `,
    );
    const rows = await db.query(sql`SELECT DISTINCT ${selectList(dialect, own, 'k')} FROM ${keysFrom(source)}
      WHERE ${condition} AND NOT EXISTS (SELECT 1 FROM ${tableName(jobTable.table)} j WHERE ${same}) LIMIT ${most}`);
    const values = rows.map((row) => {
      const key = readRow(own, row) as RowKey;
      return own.map((attribute) => bindValue(dialect, attribute, key[attribute.name] ?? null));
    });
    return { names: own.map(({ name }) => name), values, read: rows.length };
  }

  // Python hashes a FLOAT with the six digits that the server prints.
  const floats = attributes.filter(({ type }) => type.kind === 'float');
  const printed = floats.map(
    ({ name }, place) => sql`CONCAT(${column(name, 'k')}) AS ${sql.id(`_${place}`)}`,
  );
  const rows = await db.query(sql`SELECT ${sql.join([selectList(dialect, attributes, 'k'), ...printed])}
    FROM ${keysFrom(source)} WHERE ${condition} LIMIT ${most}`);
  const existing = await db.query(
    sql`SELECT key_hash FROM ${tableName(jobTable.table)} WHERE table_name = ${table.name}`,
  );
  const taken = new Set(existing.map((row) => row.key_hash));
  const values = rows.flatMap((row) => {
    const key = readRow(attributes, row) as RowKey;
    const asPrinted = Object.fromEntries(floats.map(({ name }, place) => [name, Number(row[`_${place}`])]));
    const hash = keyHash(attributes, { ...key, ...asPrinted });
    if (taken.has(hash)) return [];
    taken.add(hash);
    return [[table.name, hash, encodeJobKey(attributes, key)].map((value) => sql`${value}`)];
  });
  return { names: ['table_name', 'key_hash', 'key'], values, read: rows.length };
}

/** A key that a worker has just reserved keeps its reservation. */
export async function insertJobs(
  db: Queryable,
  jobTable: JobTable,
  { names, values }: { names: string[]; values: Sql[][] },
  shared: Record<string, string | number>,
): Promise<number> {
  const columns = sql.join([...names, ...Object.keys(shared)].map((name) => column(name)));
  const orSkip =
    db.dialect.name === 'postgres'
      ? sql`ON CONFLICT DO NOTHING`
      : sql`ON DUPLICATE KEY UPDATE status = status`;
  for (const some of chunks(values, jobsPerStatement)) {
    const rows = some.map((row) => sql`(${sql.join([...row, ...Object.values(shared)])})`);
    await db.execute(
      sql`INSERT INTO ${tableName(jobTable.table)} (${columns}) VALUES ${sql.join(rows)} ${orSkip}`,
    );
  }
  return values.length;
}
