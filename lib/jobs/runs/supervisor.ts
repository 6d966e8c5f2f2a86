import { getConfig } from '@/lib/config/config';
import { isAppError, messageOf } from '@/lib/errors';
import { log } from '@/lib/log';
import { singleton } from '@/lib/singleton';
import { getState } from '@/lib/state/client';
import { expireStatus } from '../status/board';
import { getProgress } from '../status/progress';
import { forgetPassword } from './credentials';
import { countCommandProgress, followStep } from './follow-step';
import { openStep, startStep } from './start-step';
import { activeStatuses, currentServer, fromRow, saveRun, type StoredRun, type StoredStep } from './store';
import { isActive } from './types';

const tickMs = 500;
const sampleMs = 3000;

interface Supervisor {
  timer?: NodeJS.Timeout;
  /** The runs being looked at. Each is on its own, so that a slow query for one delays no other. */
  busy: Map<string, Promise<void>>;
  sampledAt: Map<string, number>;
}

const supervisor = singleton<Supervisor>('run-supervisor', () => ({ busy: new Map(), sampledAt: new Map() }));

/** Counts the step's table, so that throughput is recorded also while no page is open. */
function sample(run: StoredRun, step: StoredStep): void {
  supervisor.sampledAt.set(run.id, Date.now());
  openStep(run, step)
    .then(({ context, table }) => getProgress(context, { only: [table] }))
    .catch(() => undefined);
}

async function advanceStep(run: StoredRun, index: number, step: StoredStep): Promise<void> {
  const before = step.status;
  try {
    if (step.status === 'queued') {
      step.reason = null;
      await startStep(run, index, step, superviseRuns);
    } else {
      await followStep(run, index, step);
    }
    const due = Date.now() - (supervisor.sampledAt.get(run.id) ?? 0) >= sampleMs;
    if (step.status === 'running' && due) await countCommandProgress(run, step).catch(() => undefined);
    if (step.status !== before) expireStatus();
    if (step.status !== before || due) sample(run, step);
  } catch (error) {
    // Workers that are still there must not be lost sight of, and a database may be on its way back.
    const waits = isAppError(error, 'database_unavailable') || (step.work && step.endingSince === undefined);
    if (!waits) Object.assign(step, { status: 'failed', workerDied: true });
    step.reason = messageOf(error);
  }
}

function finish(run: StoredRun): void {
  const failed = run.steps.filter(({ status }) => status === 'failed');
  const cutShort = run.steps.some(({ status }) => status === 'queued' || status === 'cancelled');
  for (const step of run.steps) {
    if (step.status === 'queued')
      Object.assign(step, { status: run.cancelledBy ? 'cancelled' : 'skipped', reason: null });
  }
  run.status =
    run.cancelledBy !== null && cutShort ? 'cancelled' : failed.length > 0 ? 'failed' : 'succeeded';
  const troubled = run.steps.filter(({ status, reason }) => reason && status !== 'skipped');
  run.reason =
    troubled
      .map((step) => (run.steps.length > 1 ? `${step.className}: ${step.reason}` : step.reason))
      .join(' ') || null;
  run.finishedAt = new Date();
}

async function advanceRun(id: string): Promise<void> {
  const row = await (await getState()).run.findFirst({ where: { id, status: activeStatuses } });
  if (!row) return;
  const run = fromRow(row);
  if (run.cancelledBy === null && run.status === 'queued') {
    Object.assign(run, { status: 'running', startedAt: new Date() });
    await saveRun(run);
  }
  for (const [index, step] of run.steps.entries()) {
    if (step.status === 'queued' && run.cancelledBy !== null) break;
    if (isActive(step.status)) await advanceStep(run, index, step);
    if (isActive(step.status)) return JSON.stringify(run.steps) === row.steps ? undefined : saveRun(run);
    if (step.workerDied) break;
  }
  finish(run);
  await saveRun(run);
  forgetPassword(id);
  supervisor.sampledAt.delete(id);
  superviseRuns();
}

async function tick(): Promise<void> {
  const runs = await (
    await getState()
  ).run.findMany({
    where: { server: currentServer(), status: activeStatuses },
    select: { id: true, status: true, cancelledBy: true },
    orderBy: { createdAt: 'asc' },
  });
  const holdsPlace = ({ id, status }: (typeof runs)[number]): boolean =>
    status === 'running' || supervisor.busy.has(id);
  let places = getConfig().runs.maxConcurrent - runs.filter(holdsPlace).length;
  for (const { id, status, cancelledBy } of runs) {
    if (supervisor.busy.has(id) || (status === 'queued' && cancelledBy === null && places-- <= 0)) continue;
    const work = advanceRun(id)
      .catch((error: unknown) => log.error({ err: error, run: id }, 'A run could not be followed'))
      .finally(() => supervisor.busy.delete(id));
    supervisor.busy.set(id, work);
  }
  if (runs.length > 0 && !supervisor.timer) schedule(tickMs);
}

function schedule(afterMs: number): void {
  clearTimeout(supervisor.timer);
  supervisor.timer = setTimeout(() => {
    supervisor.timer = undefined;
    tick().catch((error: unknown) => {
      log.error({ err: error }, 'The runs could not be read');
      schedule(10 * tickMs);
    });
  }, afterMs).unref();
}

/** Looks at the queued and running runs now, and goes on for as long as there are any. All it knows is on disk. */
export function superviseRuns(): void {
  schedule(0);
}
