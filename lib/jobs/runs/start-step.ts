import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { stringify } from 'lossless-json';
import { contextOf, openDb } from '@/lib/auth/open';
import type { Context } from '@/lib/catalog/context';
import { getTable } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import type { Pipeline } from '@/lib/config/sections/pipelines';
import { AppError, isAppError } from '@/lib/errors';
import type { RowKey } from '@/lib/values/types';
import { getCode } from '../code/code';
import {
  assertFolderExists,
  shippedFile,
  workerEnvironment,
  workerFiles,
  workerServer,
} from '../code/worker-process';
import { localRunner } from '../runners/local';
import { slurmRunner } from '../runners/slurm';
import { keyCondition, keySourceOf } from '../status/key-source';
import { countWaiting, listWaiting } from '../tables/job-keys';
import { accountOf } from './credentials';
import { maxListedKeys } from './plan';
import { saveRun, stepFolder, type StoredRun, type StoredStep } from './store';

/** A step's table and keys, as the account that does the work sees them. */
export async function openStep(run: StoredRun, step: StoredStep, { fresh = false, exact = false } = {}) {
  const context: Context = await contextOf(await openDb(accountOf(run)), fresh ? 0 : undefined);
  const table = getTable(context.catalog, step.schema, step.name);
  const code = await getCode(context, { exactFor: exact ? table : undefined });
  const source = keySourceOf(context.catalog, code, table);
  return {
    context,
    table,
    code: code.of(table),
    source,
    condition: keyCondition(context, source, step.where),
  };
}

/** Integers with every digit, booleans as numbers where the column is one, and a FLOAT as the double that it equals. */
function keysAsJson(attributes: readonly Attribute[], keys: RowKey[]): string {
  const typed = keys.map((key) =>
    Object.fromEntries(
      attributes.map(({ name, type, sqlType }) => {
        const value = key[name] ?? null;
        if (type.kind === 'float' && type.bits === 32) return [name, Math.fround(Number(value))];
        const isNumber = type.kind === 'integer' || (type.kind === 'boolean' && sqlType !== 'boolean');
        return [name, isNumber && value !== null ? BigInt(value) : value];
      }),
    ),
  );
  return stringify(typed) ?? '[]';
}

function commandOf({ command, python }: Pipeline, table: Table, folder: string): string[] {
  if (!command) return [python, path.join(folder, workerFiles.python), path.join(folder, 'task.json')];
  const values = new Map([
    ['schema', table.schema],
    ['class', table.className],
    ['keys', path.join(folder, 'keys.json')],
  ]);
  return command.map((word) => word.replace(/\{(\w+)\}/g, (text, name: string) => values.get(name) ?? text));
}

export const remainingOf = ({ waiting, blocked }: Awaited<ReturnType<typeof countWaiting>>): number =>
  Object.values(blocked).reduce((sum, count) => sum + count, waiting);

/** Finds the keys that wait now, after the steps before it, and starts the workers. */
export async function startStep(
  run: StoredRun,
  index: number,
  step: StoredStep,
  onChange: () => void,
): Promise<void> {
  const { maxCalls, workers } = run.request;
  // A list of keys also makes the maximum hold for all workers together.
  const listed = step.where !== '' || maxCalls !== undefined;
  const { context, table, code, source, condition } = await openStep(run, step, { exact: index > 0 });
  if (!code) throw new AppError('not_configured', 'Its code is no longer configured.');
  const { pipeline } = code;
  assertFolderExists(pipeline);

  const keys = listed
    ? await listWaiting(context, source, condition, Math.min(maxCalls ?? Infinity, maxListedKeys + 1))
    : null;
  if (keys && keys.length > maxListedKeys)
    throw new AppError('too_large', 'A restricted run takes at most 500,000 keys.');
  const count = await countWaiting(context, source, condition).catch((error: unknown) => {
    if (isAppError(error, 'database_unavailable')) throw error;
    return null;
  });
  step.planned = keys?.length ?? count?.waiting ?? null;
  // An assumed key source may be wrong, and code that does not load must fail the run.
  const certain = !source.assumed || (listed && !code.problem);
  if (step.planned === 0 && certain && (step.optional || listed)) return void (step.status = 'succeeded');

  step.workers = Math.max(Math.min(workers, certain ? (step.planned ?? workers) : workers), 1);
  if (pipeline.command && count) step.before = { remaining: remainingOf(count), errors: count.blocked.error };
  const folder = stepFolder(run.id, index);
  const server = { ...context.db.server, ...pipeline.database };
  const task = {
    modules: pipeline.modules,
    server: workerServer(server),
    schema: table.schema,
    table: table.name,
    restricted: listed,
    workers: step.workers,
  };
  await mkdir(folder, { recursive: true, mode: 0o700 });
  // Copies, which Slurm's nodes can see and an upgrade cannot pull away.
  for (const name of Object.values(workerFiles)) await copyFile(shippedFile(name), path.join(folder, name));
  await writeFile(path.join(folder, 'task.json'), JSON.stringify(task));
  await writeFile(path.join(folder, 'keys.json'), keys ? keysAsJson(source.attributes, keys) : '[{}]');

  // Saved first: after a crash at this point the step must not be started a second time.
  step.status = 'running';
  await saveRun(run);
  const env = workerEnvironment(pipeline, server, context.db.account);
  const launch = {
    table,
    pipeline,
    folder,
    command: commandOf(pipeline, table, folder),
    workers: step.workers,
    env,
    onChange,
  };
  if (pipeline.slurm) {
    step.work = { runner: 'slurm', handle: await slurmRunner.start(launch) };
    step.slurmJob = step.work.handle.job;
  } else {
    step.work = { runner: 'local', handle: await localRunner.start(launch) };
  }
}
