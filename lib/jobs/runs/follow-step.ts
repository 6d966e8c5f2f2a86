import { writeFile } from 'node:fs/promises';
import { constants, hostname } from 'node:os';
import path from 'node:path';
import { messageOf } from '@/lib/errors';
import { plural } from '@/lib/format';
import { localRunner } from '../runners/local';
import { slurmRunner } from '../runners/slurm';
import type { Runner } from '../runners/types';
import { stillWaiting } from '../tables/job-actions';
import { countWaiting } from '../tables/job-keys';
import { jobTablesOf } from '../tables/job-tables';
import { readJobs } from '../tables/read-jobs';
import { freeJobs } from '../tables/write-jobs';
import type { Job } from '../types';
import { readPart } from './files';
import { openStep, remainingOf } from './start-step';
import { stepFolder, type StoredRun, type StoredStep } from './store';
import { forgetReports, readReports, type WorkerReport } from './worker-reports';

/** How long the last lines of the log, or a file on a network drive, may take to arrive. */
const lingerMs = { local: 2000, slurm: 20_000 };
const killAfterMs = 5000;

export async function countCommandProgress(run: StoredRun, step: StoredStep, fresh = false): Promise<void> {
  if (!step.before) return;
  const { context, source, condition } = await openStep(run, step, { fresh });
  const count = await countWaiting(context, source, condition);
  step.made = Math.max(step.before.remaining - remainingOf(count), 0);
  step.failed = Math.max(count.blocked.error - step.before.errors, 0);
}

/** A reservation is the run's if one of its own processes made it. */
async function freeReservations(run: StoredRun, step: StoredStep, reports: WorkerReport[]): Promise<void> {
  const connections = reports.flatMap((report) => report.connections);
  const pids = step.work?.runner === 'local' ? step.work.handle.stopped.map(({ pid }) => pid) : [];
  const isOwn = (job: Job): boolean =>
    connections.some(
      ({ host, pid, connectionId }) =>
        job.host === host && job.pid === pid && job.connectionId === connectionId,
    ) ||
    (job.host.trim() === hostname() && pids.includes(job.pid) && job.user.startsWith(run.runAs));
  const { context, table, source } = await openStep(run, step, { fresh: true });
  // A plain populate, as a command runs it, writes its being stopped down as the key's error.
  const jobs = (await readJobs(context, table, ['reserved', 'error'])).filter(
    (job) => isOwn(job) && (job.status === 'reserved' || job.errorMessage.startsWith('SystemExit: SIGTERM')),
  );
  const waiting = await stillWaiting(context, source, jobs);
  for (const jobTable of jobTablesOf(context.catalog, table))
    await freeJobs(context.db, jobTable, jobs, waiting);
}

/** Our own worker says when it has finished, since the lab's code can make Python exit with 0 at any point. */
const isWell = ({ exitCode, finished, connections }: WorkerReport): boolean =>
  finished || (exitCode === 0 && connections.length === 0);

async function whyStopped(
  folder: string,
  number: number,
  report: WorkerReport,
  note: string | null,
): Promise<string> {
  if (report.stopped)
    return [report.stopped, note?.includes('FAILED') ? null : note].filter(Boolean).join(' ');
  const { exitCode } = report;
  const signal = Object.entries(constants.signals).find(([, value]) => value + 128 === exitCode)?.[0];
  const how = signal
    ? `was killed by ${signal}${signal === 'SIGKILL' ? ', perhaps for lack of memory' : ''}.`
    : exitCode === null
      ? 'disappeared before it had finished.'
      : `ended early with exit status ${exitCode}.`;
  const { bytes } = await readPart(path.join(folder, `${number}.log`), null, 400);
  const lastLine = signal ? '' : bytes.toString().trim().split('\n').at(-1);
  return [`Worker ${number + 1} ${how}`, note, lastLine && `Its last words: ${lastLine}`]
    .filter(Boolean)
    .join(' ');
}

/** Looks at a running step once, stops it if its run is cancelled, and settles it when no process is left. */
export async function followStep(run: StoredRun, index: number, step: StoredStep): Promise<void> {
  const { work } = step;
  if (!work)
    throw new Error('Pipedeck stopped just as it was starting the workers, and has lost track of them.');
  const runner = (work.runner === 'local' ? localRunner : slurmRunner) as Runner<typeof work.handle>;
  const folder = stepFolder(run.id, index);
  const cancelled = run.cancelledBy !== null;
  const inspection = await runner.inspect(work.handle, cancelled || step.endingSince !== undefined);
  const reports = await readReports(folder, step.workers);
  if (!step.before) {
    for (const outcome of ['made', 'failed', 'empty'] as const)
      step[outcome] = reports.reduce((sum, report) => sum + report[outcome], 0);
  }
  const exited = reports.every(({ exitCode }) => exitCode !== null);
  if (!inspection && !exited) return void (step.reason = 'Slurm does not answer at the moment.');
  const { workers = [], busy = false } = inspection ?? {};
  step.reason = workers.find(({ alive, note }) => alive && note)?.note ?? null;
  if (!cancelled && reports.some(({ exitCode }, number) => exitCode === null && workers[number]?.alive)) {
    const early = reports.find((report) => report.exitCode !== null && !isWell(report));
    if (early)
      step.reason = `${await whyStopped(folder, reports.indexOf(early), early, null)} The other workers go on.`;
    return;
  }

  const endingMs = Date.now() - (step.endingSince ??= Date.now());
  if (busy) {
    if (cancelled) await writeFile(path.join(folder, 'cancelled'), '');
    const patienceMs = cancelled ? 0 : lingerMs[work.runner];
    if (endingMs >= patienceMs)
      work.handle = await runner.stop(work.handle, endingMs >= patienceMs + killAfterMs);
    return;
  }
  const lateStatus = reports.some(
    ({ exitCode }, number) => exitCode === null && /COMPLETED/.test(workers[number]?.note ?? ''),
  );
  if (!cancelled && lateStatus && endingMs < lingerMs.slurm) return;

  const died = reports.findIndex((report) => !isWell(report));
  const casualty = reports[died];
  if (cancelled && (casualty || step.before)) {
    step.reason = await freeReservations(run, step, reports).then(
      () => null,
      (error: unknown) => `Its reservations could not be freed. ${messageOf(error)}`,
    );
    await countCommandProgress(run, step).catch(() => undefined);
    step.status = 'cancelled';
  } else {
    await countCommandProgress(run, step, true);
    step.workerDied = casualty !== undefined;
    if (casualty) step.reason = await whyStopped(folder, died, casualty, workers[died]?.note ?? null);
    else step.reason = step.failed > 0 ? `${plural(step.failed, 'key')} failed.` : null;
    step.status = step.reason ? 'failed' : 'succeeded';
  }
  forgetReports(folder);
}
