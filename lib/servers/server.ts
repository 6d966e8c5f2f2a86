import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, existsSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Account, ServerSettings } from '@/lib/db/types';
import { messageOf } from '@/lib/errors';
import { connectDirectly } from './direct-connection';
import type { Engine, Installation } from './installations';
import { readIfThere } from './lock';
import { mysqlRecipe } from './mysql-recipe';
import { postgresRecipe } from './postgres-recipe';
import { commandLineOf, endProcess, freePort, whyNotListen } from './process';

/** A database server of our own, on the loopback address. Plain data, as kept in its folder. */
export interface PrivateServer extends Installation {
  settings: ServerSettings;
  admin: Account;
  folder: string;
  pid: number;
}

export interface StartOptions {
  /** The data is thrown away afterwards, so nothing waits for the disk. */
  disposable?: boolean;
  /** More arguments for the server's program. */
  args?: string[];
  signal?: AbortSignal;
}

const START_SECONDS = 120;

const recipeOf = (engine: Engine) => (engine === 'postgres' ? postgresRecipe : mysqlRecipe);
const recordOf = (folder: string) => path.join(folder, 'server.json');
const dataOf = (folder: string) => path.join(folder, 'data');

/** The server that was last started in a folder, running or not. */
export function readServer(folder: string): PrivateServer | null {
  const text = readIfThere(recordOf(folder));
  return text ? { ...JSON.parse(text), folder } : null;
}

/** A recorded id may have passed to another process, so it counts only while that names our data folder. */
export function isRunning({ pid, folder }: PrivateServer): boolean {
  return commandLineOf(pid).includes(`${dataOf(folder)} `);
}

/**
 * Starts a server with its data in `folder`, which is created the first time. It takes the same port again
 * if that is free, and runs until `stopServer`. One that was left running there is taken over.
 */
export async function startServer(
  installation: Installation,
  folder: string,
  { disposable = false, args: moreArgs = [], signal }: StartOptions = {},
): Promise<PrivateServer> {
  const previous = readServer(folder);
  if (previous && isRunning(previous)) return waitUntilReady(previous, () => !isRunning(previous), signal);

  const { engine, program } = installation;
  const recipe = recipeOf(engine);
  const admin = previous?.admin ?? { user: 'pipedeck_root', password: randomBytes(18).toString('hex') };
  const plan = { installation, folder, admin, disposable, signal };
  const dataDir = dataOf(folder);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const isNew = !existsSync(dataDir);
  const draft = `${dataDir}-draft`;
  if (isNew) {
    rmSync(draft, { recursive: true, force: true });
    await recipe.initialize(plan, draft);
  }

  const port =
    previous && !(await whyNotListen(previous.settings.port)) ? previous.settings.port : await freePort();
  const address = { host: '127.0.0.1', port, tls: { mode: 'prefer' as const } };
  const settings: ServerSettings =
    engine === 'postgres'
      ? { backend: 'postgresql', database: 'postgres', ...address }
      : { backend: 'mysql', ...address };
  const record = (pid: number) => {
    const server = { engine, program, settings, admin, folder, pid };
    writeFileSync(recordOf(folder), JSON.stringify(server, null, 2), { mode: 0o600 });
    return server;
  };
  if (isNew) {
    // The password is on disk before the data that needs it.
    record(0);
    renameSync(draft, dataDir);
  }

  const { args, options } = recipe.launch(plan, dataDir, port);
  const log = openSync(path.join(folder, 'server.log'), 'w', 0o600);
  // In its own process group, so that Ctrl-C reaches us alone and things stop in order.
  const child = spawn(program, [...args, ...moreArgs], {
    cwd: folder,
    ...options,
    detached: true,
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  await new Promise((resolve, reject) => child.on('spawn', resolve).on('error', reject));
  child.unref();
  const server = record(child.pid!);
  try {
    return await waitUntilReady(server, () => child.exitCode !== null || child.signalCode !== null, signal);
  } catch (error) {
    await stopServer(server);
    throw error;
  }
}

export async function stopServer(server: PrivateServer): Promise<void> {
  if (isRunning(server)) await endProcess(server.pid, recipeOf(server.engine).stopSignal);
}

async function waitUntilReady(server: PrivateServer, hasEnded: () => boolean, signal?: AbortSignal) {
  const deadline = Date.now() + START_SECONDS * 1000;
  for (;;) {
    try {
      await (await connectDirectly(server.settings, server.admin)).close();
      return server;
    } catch (error) {
      if (hasEnded() || Date.now() > deadline) {
        const log = (readIfThere(path.join(server.folder, 'server.log')) ?? '')
          .split('\n')
          .slice(-20)
          .join('\n');
        throw new Error(`The database server did not start (${messageOf(error)}). Its log ends:\n${log}`, {
          cause: error,
        });
      }
    }
    await sleep(100, undefined, { signal });
  }
}

/** What points either generation of DataJoint at a server. Legacy has no `DJ_PORT`, but both read host:port. */
export function dataJointEnvironment(server: ServerSettings, account?: Account): Record<string, string> {
  return {
    DJ_HOST: `${server.host}:${server.port}`,
    DJ_PORT: String(server.port),
    DJ_BACKEND: server.backend,
    ...(server.database && { DJ_DATABASE_NAME: server.database }),
    ...(account && { DJ_USER: account.user, DJ_PASS: account.password }),
  };
}
