import { contextOf, openDb } from '@/lib/auth/open';
import type { Context } from '@/lib/catalog/context';
import { qualifiedName } from '@/lib/catalog/lookup';
import { getConfig } from '@/lib/config/config';
import type { Schedule } from '@/lib/config/sections/runs';
import { AppError, messageOf } from '@/lib/errors';
import { log } from '@/lib/log';
import { singleton } from '@/lib/singleton';
import { getState } from '@/lib/state/client';
import { workerAccount } from './code/worker-account';
import { planRun } from './runs/plan';
import { queueRun } from './runs/runs';
import { activeStatuses, currentServer } from './runs/store';
import type { ScheduleStatus } from './runs/types';
import { populatedTables } from './status/board';

const checks = singleton('schedule-checks', () => new Map<string, { at: number; problem: string | null }>());

export async function workerContext(): Promise<Context> {
  const account = workerAccount();
  if (!account) throw new AppError('not_configured', 'No worker account is configured.');
  return contextOf(await openDb(account), 1000);
}

async function check({ name, tables, where, upstream, workers }: Schedule): Promise<void> {
  const context = await workerContext();
  const request = { table: tables.at(-1) ?? '', where, upstream, workers, downstream: false };
  const plan = await planRun(context, request, tables);
  // Where the key source is only assumed, a count of none proves nothing.
  const mayHaveWork = plan.steps.some(({ refusal, keys, assumed }) => !refusal && (keys !== 0 || assumed));
  if (mayHaveWork) await queueRun(context, request, plan, name);
}

/** Starts a run for each schedule that is due, has keys waiting, and whose last run has ended. */
export async function runSchedules(now = Date.now()): Promise<void> {
  for (const schedule of getConfig().runs.schedules) {
    const { name, everyMinutes } = schedule;
    const { run } = await getState();
    const where = { server: currentServer(), schedule: name };
    const lastAt =
      checks.get(name)?.at ?? (await run.findFirst({ where, orderBy: { createdAt: 'desc' } }))?.createdAt;
    if (now - Number(lastAt ?? 0) < everyMinutes * 60_000) continue;
    if ((await run.count({ where: { ...where, status: activeStatuses } })) > 0) continue;
    const problem = await check(schedule).then(() => null, messageOf);
    if (problem) log.warn({ schedule: name }, problem);
    checks.set(name, { at: now, problem });
  }
}

/** The schedules all of whose tables the account can read. */
export function listSchedules({ catalog }: Context): ScheduleStatus[] {
  const readable = new Set(populatedTables(catalog).flatMap((table) => [qualifiedName(table), table.id]));
  return getConfig()
    .runs.schedules.filter(({ tables }) => tables.every((name) => readable.has(name)))
    .map(({ name, tables, where, everyMinutes }) => {
      const { at, problem = null } = checks.get(name) ?? {};
      return {
        name,
        tables,
        where,
        everyMinutes,
        checkedAt: at ? new Date(at).toISOString() : null,
        problem,
      };
    });
}
