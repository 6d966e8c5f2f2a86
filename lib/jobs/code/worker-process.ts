import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { packageRoot } from '@/lib/config/package-root';
import type { Pipeline } from '@/lib/config/sections/pipelines';
import type { Account, ServerSettings } from '@/lib/db/types';
import { AppError } from '@/lib/errors';

const answerTimeoutSeconds = 120;

export const workerFiles = { python: 'pipedeck_worker.py', launcher: 'launch.sh' } as const;

export function shippedFile(name: string): string {
  return path.join(/*turbopackIgnore: true*/ packageRoot(), 'python', 'worker', name);
}

/** The server and the account come last, so that nothing inherited or configured points a worker elsewhere. */
export function workerEnvironment(
  pipeline: Pipeline,
  server: ServerSettings,
  account: Account,
): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PIPEDECK|_*NEXT)_/.test(name));
  return {
    ...(Object.fromEntries(inherited) as NodeJS.ProcessEnv),
    PYTHONUNBUFFERED: '1',
    MPLBACKEND: 'Agg',
    ...pipeline.env,
    // Legacy DataJoint and MATLAB have no DJ_PORT, but every client reads host:port.
    DJ_HOST: `${server.host}:${server.port}`,
    DJ_PORT: String(server.port),
    DJ_BACKEND: server.backend,
    ...(server.database && { DJ_DATABASE_NAME: server.database }),
    DJ_USER: account.user,
    DJ_PASS: account.password,
  };
}

export function workerServer(server: ServerSettings): ServerSettings {
  return { ...server, database: server.database ?? 'postgres' };
}

export function assertFolderExists({ cwd }: Pipeline): void {
  if (!existsSync(cwd)) throw new AppError('not_configured', `The pipeline's folder ${cwd} does not exist.`);
}

/** Imports a pipeline's modules in its own Python, and has the worker answer one question about them. */
export async function askWorker(
  pipeline: Pipeline,
  server: ServerSettings,
  account: Account,
  question: { action: 'describe' } | { action: 'declare_jobs'; schema: string; table: string },
): Promise<unknown> {
  assertFolderExists(pipeline);
  const failure = (reason: string): AppError =>
    new AppError('not_configured', `${pipeline.modules.join(', ')} could not be loaded. ${reason}`);
  const output = await new Promise<string>((resolve, reject) => {
    const child = execFile(
      pipeline.python,
      [shippedFile(workerFiles.python)],
      {
        cwd: pipeline.cwd,
        env: workerEnvironment(pipeline, server, account),
        timeout: answerTimeoutSeconds * 1000,
        killSignal: 'SIGKILL',
        maxBuffer: 64 * 2 ** 20,
      },
      (error, stdout) => {
        if (!error && stdout) resolve(stdout);
        else if (error?.code === 'ENOENT') reject(failure(`There is no Python at ${pipeline.python}.`));
        else if (error?.killed) reject(failure(`Python did not answer in ${answerTimeoutSeconds} s.`));
        else reject(failure(`Python ended without an answer (${error?.signal ?? error?.code ?? 0}).`));
      },
    );
    child.stdin?.on('error', () => undefined);
    child.stdin?.end(
      JSON.stringify({ ...question, modules: pipeline.modules, server: workerServer(server) }),
    );
  });
  const answer = JSON.parse(output) as { problem?: string };
  if (answer.problem) throw failure(answer.problem);
  return answer;
}
