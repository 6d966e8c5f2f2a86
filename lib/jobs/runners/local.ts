import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import path from 'node:path';
import { workerFiles } from '../code/worker-process';
import { familyOf, identify, isRunning, type ProcessId } from './processes';
import type { Launch, Runner } from './types';

export interface LocalHandle {
  workers: ProcessId[];
  /** Every process that was told to stop. One whose parent has gone could not be found again otherwise. */
  stopped: ProcessId[];
}

/** In a session of its own and writing to a file, so that nothing ties it to the web server. */
async function startWorker(
  { folder, command, pipeline, env, onChange }: Launch,
  number: number,
): Promise<ProcessId> {
  const log = openSync(path.join(folder, `${number}.log`), 'a', 0o600);
  try {
    const launcher = path.join(folder, workerFiles.launcher);
    const child = spawn('/bin/sh', [launcher, folder, String(number), ...command], {
      cwd: pipeline.cwd,
      env,
      detached: true,
      stdio: ['ignore', log, log],
    });
    await once(child, 'spawn');
    child.on('exit', onChange).unref();
    return identify(child.pid as number);
  } finally {
    closeSync(log);
  }
}

export const localRunner: Runner<LocalHandle> = {
  async start(launch) {
    const handle: LocalHandle = { workers: [], stopped: [] };
    try {
      for (let number = 0; number < launch.workers; number++)
        handle.workers.push(await startWorker(launch, number));
    } catch (error) {
      await localRunner.stop(handle, true);
      throw error;
    }
    return handle;
  },

  inspect(handle) {
    const workers = handle.workers.map((worker) => ({ alive: isRunning(worker), note: null }));
    const busy =
      workers.some(({ alive }) => alive) || familyOf([...handle.workers, ...handle.stopped]).length > 0;
    return Promise.resolve({ workers, busy });
  },

  stop(handle, force) {
    const family = familyOf([...handle.workers, ...handle.stopped]);
    const fresh = family.filter(({ pid }) => !handle.stopped.some((one) => one.pid === pid));
    // A second SIGTERM would break into the clean-up that the first began.
    for (const { pid } of force ? family : fresh) {
      try {
        process.kill(pid, force ? 'SIGKILL' : 'SIGTERM');
      } catch {
        // It ended by itself meanwhile.
      }
    }
    return Promise.resolve({ ...handle, stopped: [...handle.stopped, ...fresh] });
  },
};
