import path from 'node:path';
import { getConfig } from '@/lib/config/config';
import { historyServer } from '@/lib/curation/history/record';
import type { Db } from '@/lib/db/types';
import { getState } from '@/lib/state/client';
import type { Run as RunRow } from '@/lib/state/generated/client';
import type { LocalHandle } from '../runners/local';
import type { SlurmHandle } from '../runners/slurm';
import type { RunRequest, RunStatus, RunStep } from './types';

export interface StoredStep extends RunStep {
  /** Not the table asked for, so no worker is started when no key waits. */
  optional: boolean;
  /** Set once its workers are started. */
  work?: { runner: 'local'; handle: LocalHandle } | { runner: 'slurm'; handle: SlurmHandle };
  /** A command reports nothing, so its progress is the change from these. */
  before?: { remaining: number; errors: number };
  /** When it was first found to be cancelled, or to have no worker left. */
  endingSince?: number;
  /** It failed as a whole, not key by key, so the steps after it are not started. */
  workerDied?: boolean;
}

export interface StoredRun extends Omit<RunRow, 'status' | 'request' | 'steps'> {
  status: RunStatus;
  request: RunRequest;
  steps: StoredStep[];
}

export function fromRow(row: RunRow): StoredRun {
  return {
    ...row,
    status: row.status as RunStatus,
    request: JSON.parse(row.request) as RunRequest,
    steps: JSON.parse(row.steps) as StoredStep[],
  };
}

/** The name under which the configured server's runs are kept. */
export const currentServer = (): string => historyServer({ server: getConfig().server } as Db);

export const activeStatuses = { in: ['queued', 'running'] };

/** Leaves `cancelledBy` alone: a request may set it at any moment. */
export async function saveRun({
  id,
  status,
  reason,
  steps,
  startedAt,
  finishedAt,
}: StoredRun): Promise<void> {
  const data = { status, reason, steps: JSON.stringify(steps), startedAt, finishedAt };
  await (
    await getState()
  ).run.updateMany({ where: { id }, data: { ...data, ...(finishedAt && { sealedPassword: null }) } });
}

export function runFolder(id: string): string {
  const { runs, baseDir, stateDir } = getConfig();
  return path.resolve(/*turbopackIgnore: true*/ baseDir, runs.folder ?? path.join(stateDir, 'runs'), id);
}

export const stepFolder = (id: string, step: number): string => path.join(runFolder(id), String(step));
