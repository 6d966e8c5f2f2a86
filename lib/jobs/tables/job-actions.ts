import { contextOf } from '@/lib/auth/open';
import type { Context } from '@/lib/catalog/context';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { withHistory } from '@/lib/curation/history/record';
import { writeLimit } from '@/lib/curation/permissions';
import { sql } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { getCode, type Code } from '../code/code';
import { workerAccount } from '../code/worker-account';
import { askWorker } from '../code/worker-process';
import { expireStatus } from '../status/board';
import { keyCondition, keySourceOf, type KeySource } from '../status/key-source';
import { defaultPriority, type Job, type JobActionRequest, type JobStatus } from '../types';
import { countWaiting, isRemaining, jobsMatching } from './job-keys';
import { getPopulatedTable, jobTablesOf, type JobTable } from './job-tables';
import { findJobs } from './list-jobs';
import { freeJobs, insertJobs, newJobRows, updateJobs } from './write-jobs';

const maxNewJobs = 100_000;

const statusesOf: Record<JobActionRequest['action'], JobStatus[]> = {
  retry: ['error'],
  ignore: ['error', 'pending'],
  unignore: ['ignore'],
  release: ['reserved'],
  prioritize: ['pending', 'error', 'ignore'],
};

/** Why this account may not populate the table or change its jobs; null if it may. */
export function operateRefusal(table: Table): string | null {
  if (writeLimit(table.schema) === 'readOnly')
    return `Writing to ${table.schema} is turned off in pipedeck.json.`;
  return table.can.insert ? null : `This account may not insert into ${qualifiedName(table)}.`;
}

function releasable(jobs: Job[], { ids, force }: JobActionRequest): Job[] {
  const may = ({ connection }: Job): boolean =>
    connection === 'gone' || (connection === 'unknown' && !!force);
  const refused = ids && jobs.find((job) => !may(job));
  if (!refused) return jobs.filter(may);
  throw new AppError(
    'conflict',
    refused.connection === 'alive'
      ? `The worker on ${refused.host} is still connected. Stop it, or cancel its run.`
      : `This account cannot see whether the worker on ${refused.host} is still connected. If you know that it has stopped, release with force.`,
  );
}

/** The job table that the table's workers use. DataJoint itself declares it if no worker has yet. */
async function jobTableForNewRows(
  context: Context,
  code: Code,
  table: Table,
  dryRun: boolean,
): Promise<JobTable | null> {
  const own = code.of(table);
  const find = ({ catalog }: Context) =>
    jobTablesOf(catalog, table).find(({ generation }) => generation === (own?.generation ?? generation));
  const existing = find(context);
  if (existing) return existing;
  if (own?.described) {
    if (dryRun) return null;
    const question = { action: 'declare_jobs', schema: table.schema, table: table.name } as const;
    await askWorker(own.pipeline, context.db.server, workerAccount() ?? context.db.account, question);
  }
  const declared = find(await contextOf(context.db, 0));
  if (declared) return declared;
  throw new AppError(
    'not_configured',
    `${qualifiedName(table)} has no job table yet. DataJoint makes one on the first populate(reserve_jobs=True).`,
  );
}

/** Ignoring or prioritizing a restriction also reaches the keys that have no job yet. */
async function planNewJobs(context: Context, code: Code, source: KeySource, request: JobActionRequest) {
  const { action, where = '', priority = defaultPriority, dryRun = false } = request;
  const condition = keyCondition(context, source, where);
  const jobTable = await jobTableForNewRows(context, code, source.table, dryRun);
  if (action === 'prioritize' && (jobTable?.generation ?? code.of(source.table)?.generation) === 'legacy')
    throw new AppError('unsupported', 'Only the job tables of DataJoint 2 have priorities.');
  if (!jobTable) return { count: (await countWaiting(context, source, condition)).waiting, insert: () => 0 };
  const rows = await newJobRows(context.db, jobTable, source, isRemaining(source, condition), maxNewJobs + 1);
  if (rows.read > maxNewJobs)
    throw new AppError('too_large', 'That is over 100,000 keys. Restrict it further.');
  const shared = {
    status: action === 'ignore' ? 'ignore' : 'pending',
    ...(jobTable.generation === 'modern' && { priority }),
  };
  return { count: rows.values.length, insert: (db: Queryable) => insertJobs(db, jobTable, rows, shared) };
}

export async function stillWaiting(context: Context, source: KeySource, jobs: Job[]): Promise<Set<Job>> {
  const queued = jobs.filter(({ client }) => client === 'modern');
  return new Set(source.from ? await jobsMatching(context, source, queued, isRemaining(source)) : []);
}

/** Retries, ignores, un-ignores, releases or prioritizes jobs, all or none. */
export async function changeJobs(context: Context, request: JobActionRequest): Promise<{ changed: number }> {
  const { action, ids, cause, where, priority } = request;
  const table = getPopulatedTable(context.catalog, request.table);
  const refusal = operateRefusal(table);
  if (refusal) throw new AppError('forbidden', refusal);
  if (!ids && !cause && where === undefined)
    throw new AppError(
      'bad_request',
      'Say which jobs: `ids`, a `cause`, or a `where`, which may be empty for all.',
    );
  if ((action === 'prioritize') !== (priority !== undefined))
    throw new AppError('bad_request', '`priority` goes with the action `prioritize`, and with no other.');

  const found = await findJobs(context, table, { statuses: statusesOf[action], ids, cause, where });
  const jobs = action === 'release' ? releasable(found, request) : found;
  if (action === 'prioritize' && jobs.some(({ client }) => client !== 'modern'))
    throw new AppError('unsupported', 'Only the job tables of DataJoint 2 have priorities.');
  const assignments =
    action === 'ignore'
      ? sql`status = 'ignore'`
      : action === 'prioritize'
        ? sql`priority = ${priority}`
        : null;
  const addsJobs = assignments !== null && !ids && !cause;
  const code = await getCode(context, { exactFor: addsJobs ? table : undefined });
  const source = keySourceOf(context.catalog, code, table);
  const added = addsJobs ? await planNewJobs(context, code, source, request) : null;
  if (request.dryRun) return { changed: jobs.length + (added?.count ?? 0) };

  const waiting = assignments ? new Set<Job>() : await stillWaiting(context, source, jobs);
  const details = { jobAction: action, where, priority };
  const changed = await withHistory(context, { action: 'populate', details }, async (transaction, record) => {
    let count = (await added?.insert(transaction)) ?? 0;
    for (const jobTable of jobTablesOf(context.catalog, table)) {
      count += await (assignments
        ? updateJobs(transaction, jobTable, jobs, assignments)
        : freeJobs(transaction, jobTable, jobs, waiting));
    }
    if (count > 0) await record.count(table, 'populate', count);
    return count;
  });
  expireStatus();
  return { changed };
}
