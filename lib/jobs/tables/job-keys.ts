import type { Context } from '@/lib/catalog/context';
import { and, column, sql, type Sql } from '@/lib/db/sql';
import { parseValue } from '@/lib/values/parse';
import { readRow, selectList } from '@/lib/values/select';
import type { RowKey } from '@/lib/values/types';
import { chunks, groupBy } from '../lists';
import { isDone, isOneOf, keyId, keysFrom, type KeySource } from '../status/key-source';
import { defaultPriority, type Job } from '../types';
import { jobTablesOf } from './job-tables';
import { hasStatus, readJobTable } from './read-jobs';

/** MySQL plans a list of compound keys in time that grows with the square of its length. */
const keysPerQuery = 100;

/** The attributes that a job's key shares with the key source; a custom one may be coarser or finer. */
function sharedAttributes({ attributes }: KeySource, key: RowKey | null) {
  const shared = attributes.filter(({ name }) => key && name in key);
  try {
    for (const attribute of shared) parseValue(attribute, key?.[attribute.name], 'compare');
    return shared;
  } catch {
    // The job is from before the table was declared again with other types.
    return [];
  }
}

/** The jobs whose key is in the key source and meets the condition. */
export async function jobsMatching(
  { db }: Context,
  source: KeySource,
  jobs: Job[],
  condition: Sql,
): Promise<Job[]> {
  const matching = new Set<Job>();
  const byShape = groupBy(jobs, (job) =>
    sharedAttributes(source, job.key)
      .map(({ name }) => name)
      .join(),
  );
  for (const alike of byShape.values()) {
    const attributes = sharedAttributes(source, alike[0]?.key ?? null);
    for (const some of attributes.length > 0 ? chunks(alike, keysPerQuery) : []) {
      const keys = some.map((job) => job.key ?? {});
      const rows = await db.query(sql`SELECT DISTINCT ${selectList(db.dialect, attributes, 'k')}
        FROM ${keysFrom(source)} WHERE ${and([condition, isOneOf(db.dialect, attributes, keys)])}`);
      const found = new Set(rows.map((row) => keyId(attributes, readRow(attributes, row) as RowKey)));
      for (const job of some) if (found.has(keyId(attributes, job.key ?? {}))) matching.add(job);
    }
  }
  return jobs.filter((job) => matching.has(job));
}

export const isRemaining = (source: KeySource, condition = and([])): Sql =>
  sql`${condition} AND NOT ${isDone(source)}`;

/** The jobs whose key has been computed since, or has left the key source. */
export async function leftOverJobs(context: Context, source: KeySource, jobs: Job[]): Promise<Job[]> {
  const current = new Set(await jobsMatching(context, source, jobs, isRemaining(source)));
  return jobs.filter((job) => job.key && !current.has(job));
}

const blockOf = ({ status, delayed }: Job) =>
  status === 'success' ? null : status === 'pending' ? (delayed ? ('delayed' as const) : null) : status;

/** The jobs that hold a key back or move it in the order. A queue may hold a million others. */
async function openJobs(context: Context, { table }: KeySource): Promise<Job[]> {
  const held = hasStatus(['reserved', 'error', 'ignore']);
  const special = sql`(${held} OR (j.status = 'pending'
    AND (j.priority <> ${defaultPriority} OR j.scheduled_time > CURRENT_TIMESTAMP(3))))`;
  const lists = jobTablesOf(context.catalog, table).map((jobTable) =>
    readJobTable(context, jobTable, table, jobTable.generation === 'modern' ? special : held),
  );
  return (await Promise.all(lists)).flat();
}

/** How many keys a populate would take now, and how many it would pass over. */
export async function countWaiting(context: Context, source: KeySource, condition: Sql) {
  const remaining = isRemaining(source, condition);
  const [row] = await context.db.query(sql`SELECT COUNT(*) AS n FROM ${keysFrom(source)} WHERE ${remaining}`);
  const jobs = (await openJobs(context, source)).filter(blockOf);
  const matching = await jobsMatching(context, source, jobs, remaining);
  const blocks = new Map(matching.map((job) => [keyId(source.attributes, job.key ?? {}), blockOf(job)]));
  const blocked = { reserved: 0, error: 0, ignore: 0, delayed: 0 };
  for (const block of blocks.values()) if (block) blocked[block]++;
  return { waiting: Math.max(Number(row?.n) - blocks.size, 0), blocked };
}

/** Those keys themselves, the most urgent first. With `most`, no more are read than that needs. */
export async function listWaiting(
  context: Context,
  source: KeySource,
  condition: Sql,
  most = Infinity,
): Promise<RowKey[]> {
  const { db } = context;
  const { attributes } = source;
  const jobs = groupBy(await openJobs(context, source), (job) => keyId(attributes, job.key ?? {}));
  const prioritized = [...jobs.values()]
    .flat()
    .some(({ priority }) => (priority ?? defaultPriority) !== defaultPriority);
  const limit = most === Infinity || prioritized ? sql`` : sql`LIMIT ${most + jobs.size}`;
  const rows = await db.query(sql`SELECT ${selectList(db.dialect, attributes, 'k')} FROM ${keysFrom(source)}
    WHERE ${isRemaining(source, condition)} ORDER BY ${sql.join(attributes.map(({ name }) => column(name, 'k')))} ${limit}`);
  return rows
    .flatMap((row) => {
      const key = readRow(attributes, row) as RowKey;
      const own = jobs.get(keyId(attributes, key)) ?? [];
      return own.some(blockOf) ? [] : { key, priority: own[0]?.priority ?? defaultPriority };
    })
    .sort((one, other) => one.priority - other.priority)
    .slice(0, most)
    .map(({ key }) => key);
}
