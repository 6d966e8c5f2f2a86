import { randomBytes } from 'node:crypto';
import type { Context } from '@/lib/catalog/context';
import { findTable, getQualifiedTable, qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { getConfig } from '@/lib/config/config';
import { historyServer, withHistory } from '@/lib/curation/history/record';
import { AppError } from '@/lib/errors';
import { getState } from '@/lib/state/client';
import { workerAccount } from '../code/worker-account';
import { operateRefusal } from '../tables/job-actions';
import { addressOf } from '../types';
import { sealPassword } from './credentials';
import { planRun } from './plan';
import { activeStatuses, fromRow, type StoredRun, type StoredStep } from './store';
import { superviseRuns } from './supervisor';
import {
  isActive,
  run as runSchema,
  runRequest,
  type Run,
  type RunPage,
  type RunPlan,
  type RunRequest,
  type RunRequestInput,
} from './types';

const maxQueued = 200;
const rowsPerRead = 500;

/** Puts a planned run in the queue. */
export async function queueRun(
  context: Context,
  request: RunRequest,
  plan: RunPlan,
  schedule: string | null = null,
): Promise<string> {
  const { db, catalog } = context;
  const state = await getState();
  const server = historyServer(db);
  if ((await state.run.count({ where: { server, status: 'queued' } })) >= maxQueued)
    throw new AppError('rate_limited', `${maxQueued} runs are waiting already.`);
  const id = randomBytes(6).toString('hex');
  const asked = getQualifiedTable(catalog, request.table);
  const steps = plan.steps.map((step): StoredStep => ({
    ...addressOf(step),
    where: step.where,
    status: step.refusal ? 'skipped' : 'queued',
    reason: step.refusal,
    planned: null,
    made: 0,
    failed: 0,
    empty: 0,
    workers: 0,
    slurmJob: null,
    optional: schedule !== null || step.schema !== asked.schema || step.name !== asked.name,
  }));
  const sealedPassword = workerAccount() ? null : sealPassword(id, db.account.password);
  await withHistory(
    context,
    { action: 'populate', details: { run: id, where: request.where } },
    async (_, record) => {
      for (const step of plan.steps) {
        const table = findTable(catalog, step.schema, step.name);
        if (table && !step.refusal && (step.keys || table === asked))
          await record.count(table, 'populate', step.keys ?? 0);
      }
    },
  );
  await state.run.create({
    data: {
      id,
      server,
      user: db.account.user,
      runAs: plan.runAs,
      sealedPassword,
      schedule,
      status: 'queued',
      request: JSON.stringify({ ...request, table: qualifiedName(asked) }),
      steps: JSON.stringify(steps),
      announced: !getConfig().runs.webhook,
      createdAt: new Date(),
    },
  });
  superviseRuns();
  return id;
}

export async function startRun(context: Context, input: RunRequestInput): Promise<{ id: string }> {
  const request = runRequest.parse(input);
  return { id: await queueRun(context, request, await planRun(context, request)) };
}

/** Null unless the account can read every table that the run works on, whose keys its log and errors show. */
function viewOf({ catalog }: Context, run: StoredRun): Run | null {
  const tableOf = ({ schema, name }: StoredStep): Table | undefined => findTable(catalog, schema, name);
  const worked = run.steps.filter((step) => step.status !== 'skipped' || !step.reason).map(tableOf);
  if (!worked.every((table) => table?.can.select)) return null;
  return runSchema.parse({
    ...run,
    createdAt: run.createdAt.toISOString(),
    startedAt: run.startedAt?.toISOString() ?? null,
    finishedAt: run.finishedAt?.toISOString() ?? null,
    steps: run.steps.map((step) =>
      tableOf(step) ? step : { ...step, schema: '', name: '', className: '', where: '', reason: null },
    ),
    canControl: worked.every((table) => table && !operateRefusal(table)),
  });
}

export async function getRun(context: Context, id: string): Promise<Run> {
  const row = await (await getState()).run.findFirst({ where: { id, server: historyServer(context.db) } });
  const run = row && viewOf(context, fromRow(row));
  if (run) return run;
  throw new AppError('not_found', 'There is no such run, or this account may not read its tables.');
}

interface ListOptions {
  table?: string;
  active?: boolean;
  limit?: number;
  after?: string;
}

/** Newest first. */
export async function listRuns(
  context: Context,
  { table, active, limit = 50, after }: ListOptions = {},
): Promise<RunPage> {
  const state = await getState();
  const wanted = table ? getQualifiedTable(context.catalog, table) : null;
  const where = {
    server: historyServer(context.db),
    ...(active && { status: activeStatuses }),
    // A schedule leaves thousands of runs, so the state file does the first sifting.
    ...(wanted && { steps: { contains: JSON.stringify(addressOf(wanted)).slice(1, -1) } }),
  };
  const runs: Run[] = [];
  for (let cursor = after, take = limit + 1; runs.length <= limit; take = rowsPerRead) {
    const rows = await state.run.findMany({
      where,
      orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
      take,
      ...(cursor && { cursor: { id: cursor }, skip: 1 }),
    });
    const visible = rows.flatMap((row) => viewOf(context, fromRow(row)) ?? []);
    runs.push(
      ...visible.filter(
        ({ steps }) =>
          !wanted || steps.some((step) => step.schema === wanted.schema && step.name === wanted.name),
      ),
    );
    if (rows.length < take) break;
    cursor = rows.at(-1)?.id;
  }
  return { runs: runs.slice(0, limit), next: runs.length > limit ? (runs[limit - 1]?.id ?? null) : null };
}

/** Asks for the run to stop. It is `cancelled` once its processes are gone and its reservations freed. */
export async function cancelRun(context: Context, id: string): Promise<Run> {
  const run = await getRun(context, id);
  if (!run.canControl)
    throw new AppError('forbidden', 'Only an account that may insert into its tables can cancel a run.');
  if (!isActive(run.status))
    throw new AppError(
      'conflict',
      `This run has ended already: it ${run.status === 'cancelled' ? 'was cancelled' : run.status}.`,
    );
  await (
    await getState()
  ).run.updateMany({
    where: { id, status: activeStatuses, cancelledBy: null },
    data: { cancelledBy: context.db.account.user },
  });
  superviseRuns();
  return getRun(context, id);
}
