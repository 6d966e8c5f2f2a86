import { z } from 'zod';
import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { and, sql } from '@/lib/db/sql';
import { AppError } from '@/lib/errors';
import { getCode } from '../code/code';
import { populatedTables } from '../status/board';
import { defaultKeySource, keyCondition, keySourceOf, type KeySource } from '../status/key-source';
import { jobStatuses, type Job, type JobDetail, type JobPage, type JobStatus } from '../types';
import { causeOf } from './causes';
import { readReservations } from './connections';
import { decodeErrorStack } from './job-blobs';
import { isRemaining, jobsMatching } from './job-keys';
import { getPopulatedTable, jobTablesOf } from './job-tables';
import { generationOfId, jobsOf, matchJob, readJobs, readJobTable, type JobWindow } from './read-jobs';

interface JobFilter {
  statuses: readonly JobStatus[];
  cause?: string;
  where?: string;
  ids?: string[];
  window?: JobWindow;
}

/** Does not wait long for the code: the default key source is enough to tell which jobs a restriction means. */
async function quickKeySource(context: Context, table: Table): Promise<KeySource> {
  return keySourceOf(context.catalog, await getCode(context, { waitMs: 500 }), table);
}

export async function findJobs(
  context: Context,
  table: Table,
  { statuses, cause, where, ids, window }: JobFilter,
): Promise<Job[]> {
  const others = statuses.filter((status) => status !== 'reserved');
  const wanted = new Set(ids);
  const jobs = [
    ...(others.length < statuses.length ? await readReservations(context, [table]) : []),
    ...(others.length > 0 ? await readJobs(context, table, others, window) : []),
  ].filter((job) => (!cause || causeOf(job.errorMessage) === cause) && (!ids || wanted.has(job.id)));
  if (!where?.trim()) return jobs;
  // The default also holds the keys that a custom key source has let go, and their jobs must still be found.
  const standard = defaultKeySource(context.catalog, table, null);
  const own = await quickKeySource(context, table);
  const source =
    standard.from && own.attributes.every((one) => standard.attributes.includes(one)) ? standard : own;
  return jobsMatching(context, source, jobs, keyCondition(context, source, where));
}

/** A table's id, a time and a job's id. */
const cursorSchema = z.tuple([z.string(), z.string().regex(/^[\d :.-]*$/), z.string()]);
type Cursor = z.infer<typeof cursorSchema>;

function readCursor(text: string): Cursor {
  try {
    return cursorSchema.parse(JSON.parse(Buffer.from(text, 'base64url').toString()));
  } catch {
    throw new AppError('bad_request', '`after` must be the `next` of an earlier answer.');
  }
}

const compareText = (one: string, other: string): number => (one < other ? -1 : one > other ? 1 : 0);

/** By table, then newest first. */
const compare = (one: Cursor, other: Cursor): number =>
  compareText(one[0], other[0]) || compareText(other[1], one[1]) || compareText(one[2], other[2]);

interface ListOptions {
  table?: string;
  status?: JobStatus;
  cause?: string;
  where?: string;
  limit?: number;
  after?: string;
}

export async function listJobs(context: Context, options: ListOptions = {}): Promise<JobPage> {
  const { status, cause, where, limit = 100 } = options;
  if (where && !options.table) throw new AppError('bad_request', 'A restriction needs a `table`.');
  const after = options.after ? readCursor(options.after) : null;
  const tables = options.table
    ? [getPopulatedTable(context.catalog, options.table)]
    : populatedTables(context.catalog);
  const found: { job: Job; cursor: Cursor }[] = [];
  for (const table of tables.toSorted((one, other) => compareText(one.id, other.id))) {
    if (found.length > limit) break;
    if (after && table.id < after[0]) continue;
    const window =
      cause || where ? undefined : { from: after?.[0] === table.id ? after[1] : null, older: limit };
    const jobs = await findJobs(context, table, {
      statuses: status ? [status] : jobStatuses,
      cause,
      where,
      window,
    });
    const entries = jobs
      .map((job) => ({ job, cursor: [table.id, job.time ?? '', job.id] as Cursor }))
      .filter(({ cursor }) => !after || compare(cursor, after) > 0);
    found.push(...entries.sort((one, other) => compare(one.cursor, other.cursor)).slice(0, limit + 1));
  }
  const last = found.length > limit ? found[limit - 1] : undefined;
  return {
    jobs: found.slice(0, limit).map(({ job }) => job),
    next: last ? Buffer.from(JSON.stringify(last.cursor)).toString('base64url') : null,
  };
}

async function keyStateOf(context: Context, table: Table, job: Job): Promise<JobDetail['keyState']> {
  const source = await quickKeySource(context, table);
  if (!job.key || !source.from) return null;
  if ((await jobsMatching(context, source, [job], isRemaining(source))).length > 0) return 'remaining';
  return (await jobsMatching(context, source, [job], and([]))).length > 0 ? 'done' : 'gone';
}

export async function getJob(context: Context, tableName: string, id: string): Promise<JobDetail> {
  const { db, catalog } = context;
  const table = getPopulatedTable(catalog, tableName);
  const jobTable = jobTablesOf(catalog, table).find(({ generation }) => generation === generationOfId(id));
  const condition = jobTable && matchJob(db.dialect, jobTable, id);
  let [job] = condition ? await readJobTable(context, jobTable, table, condition) : [];
  if (job?.status === 'reserved')
    [job] = await findJobs(context, table, { statuses: ['reserved'], ids: [id] });
  if (!job || !condition) throw new AppError('not_found', 'This job is no longer in the job table.');
  const [row] = await db.query(sql`SELECT j.error_stack FROM ${jobsOf(jobTable, table, condition)}`);
  return {
    ...job,
    errorStack: decodeErrorStack((row?.error_stack ?? null) as Buffer | null),
    keyState: await keyStateOf(context, table, job).catch(() => null),
  };
}
