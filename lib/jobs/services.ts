import { rm } from 'node:fs/promises';
import { getConfig } from '@/lib/config/config';
import { messageOf } from '@/lib/errors';
import { log } from '@/lib/log';
import { singleton } from '@/lib/singleton';
import { getState } from '@/lib/state/client';
import { runFolder } from './runs/store';
import { superviseRuns } from './runs/supervisor';
import { runSchedules, workerContext } from './schedules';
import { throughputKeptMs } from './status/pace';
import { getProgress } from './status/progress';
import { announce } from './webhook';

const dayMs = 86_400_000;

export async function forgetOldRecords(now = Date.now()): Promise<void> {
  const state = await getState();
  const where = { finishedAt: { lt: new Date(now - getConfig().runs.keepDays * dayMs) } };
  for (const { id } of await state.run.findMany({ where, select: { id: true } })) {
    await rm(runFolder(id), { recursive: true, force: true });
    await state.run.delete({ where: { id } });
  }
  await state.throughput.deleteMany({ where: { endedAt: { lt: new Date(now - throughputKeptMs) } } });
}

/** One turn at a time; a failure is logged and the next turn comes all the same. */
function repeat(what: string, everyMs: number, work: () => Promise<unknown>): void {
  const turn = (): void => {
    void work()
      .catch((error: unknown) => log.warn(`${what}: ${messageOf(error)}`))
      .finally(() => setTimeout(turn, everyMs).unref());
  };
  turn();
}

/** Finds the runs of an earlier process again, and starts all that goes on while nobody is signed in. */
export function startJobServices(): void {
  singleton('job-services', () => {
    const { workerAccount, schedules, webhook } = getConfig().runs;
    superviseRuns();
    repeat('Old runs were not removed', dayMs / 4, forgetOldRecords);
    if (workerAccount)
      repeat('Throughput was not recorded', 60_000, async () => getProgress(await workerContext()));
    if (schedules.length > 0) repeat('Schedules were not checked', 1000, runSchedules);
    if (webhook)
      repeat('The webhook was not told', webhook.everySeconds * 1000, () => announce(workerContext));
    return true;
  });
}
