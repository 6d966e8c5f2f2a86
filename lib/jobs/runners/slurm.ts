import { execFile } from 'node:child_process';
import path from 'node:path';
import { qualifiedName } from '@/lib/catalog/lookup';
import { getConfig } from '@/lib/config/config';
import type { SlurmResources } from '@/lib/config/sections/pipelines';
import { AppError, messageOf } from '@/lib/errors';
import { log } from '@/lib/log';
import { singleton } from '@/lib/singleton';
import { workerFiles } from '../code/worker-process';
import type { Inspection, Launch, Runner } from './types';

export interface SlurmHandle {
  job: string;
  cluster: string | null;
  workers: number;
  /** The pipeline's own PATH and SLURM_* settings, without which the job might not be found again. */
  env: Record<string, string>;
  /** `scancel` has taken it. */
  cancelled?: boolean;
}

const endedStates = new Set([
  'BOOT_FAIL',
  'CANCELLED',
  'COMPLETED',
  'DEADLINE',
  'FAILED',
  'NODE_FAIL',
  'OUT_OF_MEMORY',
  'PREEMPTED',
  'REVOKED',
  'TIMEOUT',
]);

/** Slurm's controller serves the whole cluster, so it is asked sparingly. */
const lastAnswers = singleton(
  'slurm-answers',
  () => new Map<string, { at: number; inspection: Inspection | null }>(),
);

function call(program: string, args: string[], env: NodeJS.ProcessEnv, cwd?: string): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, args, { env, cwd, timeout: 60_000 }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const reason =
        error.code === 'ENOENT' ? 'It is not on the PATH.' : stderr.trim() || 'It did not answer.';
      reject(new AppError('not_configured', `${program} failed. ${reason}`));
    });
  });
}

function about({ cluster, env }: SlurmHandle, program: string, args: string[]): Promise<string> {
  // A login profile's SQUEUE_PARTITION or SCANCEL_STATE is a filter, and a job that it hid would pass for ended.
  const unfiltered = Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name));
  return call(program, [...(cluster ? [`--clusters=${cluster}`] : []), ...args], {
    ...(Object.fromEntries(unfiltered) as NodeJS.ProcessEnv),
    ...env,
  });
}

function sbatchArguments({ table, pipeline, folder, command, workers }: Launch): string[] {
  const own = pipeline.slurm?.tables?.[qualifiedName(table)];
  const { partition, memory, time, gpus, cpus }: SlurmResources = { ...pipeline.slurm, ...own };
  const settings = {
    partition,
    mem: memory,
    time,
    gres: gpus ? `gpu:${gpus}` : undefined,
    'cpus-per-task': cpus,
  };
  return [
    `--job-name=${qualifiedName(table)}`,
    ...Object.entries(settings).flatMap(([name, value]) => (value === undefined ? [] : `--${name}=${value}`)),
    ...(pipeline.slurm?.options ?? []),
    ...(own?.options ?? []),
    '--parsable',
    '--no-requeue',
    // The password travels in the environment, and so is in no script or argument.
    '--export=ALL',
    `--array=0-${workers - 1}`,
    `--chdir=${pipeline.cwd}`,
    `--output=${path.join(folder.replaceAll('%', '%%'), '%a.log')}`,
    path.join(folder, workerFiles.launcher),
    folder,
    'array',
    ...command,
  ];
}

/** Tasks that were cancelled before they started stay together, as `1,3-5` or `0-7%2`. */
const includesTask = (tasks: string, number: number): boolean =>
  [...tasks.replace(/%.*/, '').matchAll(/(\d+)(?:-(\d+))?/g)].some(
    ([, first, last = first]) => Number(first) <= number && number <= Number(last),
  );

/** From lines of `task|state|reason`. A task that Slurm has forgotten ended some time ago. */
export function readQueue(text: string, workers: number): Inspection {
  const lines = text.split('\n').map((line) => line.trim().split('|'));
  const tasks = Array.from({ length: workers }, (_, number) => {
    const [, state, reason] = lines.find(([task = '', state]) => state && includesTask(task, number)) ?? [];
    if (!state || endedStates.has(state))
      return { alive: false, note: state ? `Slurm reports ${state}.` : null };
    const why = reason && reason !== 'None' ? ` (${reason})` : '';
    return { alive: true, note: state === 'PENDING' ? `Waiting in Slurm's queue${why}.` : null };
  });
  return { workers: tasks, busy: tasks.some(({ alive }) => alive) };
}

async function askQueue(handle: SlurmHandle): Promise<Inspection | null> {
  try {
    const args = ['--noheader', '--array', '--states=all', `--jobs=${handle.job}`, '--format=%K|%T|%r'];
    return readQueue(await about(handle, 'squeue', args), handle.workers);
  } catch (error) {
    if (/Invalid job id/i.test(messageOf(error))) return readQueue('', handle.workers);
    log.warn({ job: handle.job }, messageOf(error));
    return null;
  }
}

export const slurmRunner: Runner<SlurmHandle> = {
  async start(launch) {
    const output = await call('sbatch', sbatchArguments(launch), launch.env, launch.pipeline.cwd);
    const [, job, cluster = null] = /^(\d+)(?:;(\S+))?$/m.exec(output) ?? [];
    if (!job) throw new AppError('not_configured', `sbatch gave no job id: ${output.trim()}`);
    const env = Object.entries(launch.pipeline.env).filter(
      ([name]) => name === 'PATH' || name.startsWith('SLURM_CONF'),
    );
    return { job, cluster, workers: launch.workers, env: Object.fromEntries(env) };
  },

  async inspect(handle, ending) {
    const key = `${handle.job};${handle.cluster}`;
    const restMs = Math.min(getConfig().runs.slurmPollSeconds, ending ? 2 : Infinity) * 1000;
    let answer = lastAnswers.get(key);
    if (!answer || Date.now() - answer.at >= restMs)
      answer = { inspection: await askQueue(handle), at: Date.now() };
    if (answer.inspection?.busy === false) lastAnswers.delete(key);
    else lastAnswers.set(key, answer);
    return answer.inspection;
  },

  /** Slurm follows its SIGTERM with SIGKILL by itself, so it is told once. */
  async stop(handle) {
    if (handle.cancelled) return handle;
    try {
      await about(handle, 'scancel', [handle.job]);
      return { ...handle, cancelled: true };
    } catch (error) {
      log.warn({ job: handle.job }, messageOf(error));
      return handle;
    }
  },
};
