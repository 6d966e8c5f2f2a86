import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { DemoAccount } from '@/lib/config/config';
import { packageRoot } from '@/lib/config/package-root';
import { readJsonFile } from '@/lib/config/parse';
import { findSystemMysql, obtainPostgres, type Installation } from '@/lib/servers/installations';
import { run } from '@/lib/servers/process';
import { pythonEnvironment, type InstallOptions } from '@/lib/servers/python-environment';
import {
  dataJointEnvironment,
  readServer,
  startServer,
  stopServer,
  type PrivateServer,
} from '@/lib/servers/server';
import { neutralEnvironment } from './web-process';

export interface DemoLabOptions {
  folder: string;
  /** A Python that has DataJoint 2.x; one is installed unless given. */
  python?: string;
  /** Use PostgreSQL even where MariaDB or MySQL is installed. */
  postgres?: boolean;
  onProgress: (message: string) => void;
  signal: AbortSignal;
}

export interface DemoLab {
  server: PrivateServer;
  accounts: DemoAccount[];
  /** What points a web server at this lab. */
  env: Record<string, string>;
}

const ENGINE_NAMES = { mariadb: 'MariaDB', mysql: 'MySQL', postgres: 'PostgreSQL' };

export function demoFolders(folder: string) {
  return {
    database: path.join(folder, 'database'),
    files: path.join(folder, 'files'),
    state: path.join(folder, 'state'),
    cache: path.join(folder, 'cache'),
  };
}

/** Starts the demo's database server, and declares and fills the pipeline if that has not been done. */
export async function startDemoLab(options: DemoLabOptions): Promise<DemoLab> {
  const { onProgress, signal } = options;
  const folders = demoFolders(options.folder);
  const manifest = path.join(folders.files, 'demo.json');
  const install = { cacheDir: folders.cache, onProgress, signal };
  const python = options.python ?? (await pythonEnvironment('demo', install));

  // The manifest is written last. Without it the seeding was cut short, and nobody has entered anything.
  const isSeeded = existsSync(manifest);
  const previous = readServer(folders.database);
  if (previous && !isSeeded) {
    await stopServer(previous);
    for (const folder of [folders.database, folders.files]) rmSync(folder, { recursive: true, force: true });
  }

  const installation = await chooseInstallation(isSeeded ? previous : null, options, install);
  onProgress(`Starting a private ${ENGINE_NAMES[installation.engine]} server`);
  const server = await startServer(installation, folders.database, { signal });
  try {
    const pythonEnv = {
      PYTHONPATH: path.join(packageRoot(), 'python'),
      PYTHONDONTWRITEBYTECODE: '1',
      PIPEDECK_DEMO_DIR: folders.files,
    };
    if (!isSeeded) {
      mkdirSync(folders.files, { recursive: true });
      const administrator = {
        ...dataJointEnvironment(server.settings, server.admin),
        DJ_HOST: server.settings.host,
      };
      await run(python, ['-m', 'demo.seed'], {
        cwd: folders.files,
        env: { ...neutralEnvironment(), ...pythonEnv, ...administrator, DJ_IGNORE_CONFIG_FILE: 'true' },
        onLine: onProgress,
        signal,
      });
    }
    const { accounts, modules } = readJsonFile(manifest) as { accounts: DemoAccount[]; modules: string[] };
    const { backend, host, port } = server.settings;
    updateJson(path.join(folders.files, 'datajoint.json'), { database: { backend, host, port } });
    updateJson(path.join(folders.files, 'pipedeck.json'), {
      pipelines: [{ python, modules, env: pythonEnv }],
    });
    const env = {
      ...dataJointEnvironment(server.settings),
      PIPEDECK_PACKAGE_ROOT: packageRoot(),
      PIPEDECK_WORKING_DIR: folders.files,
      PIPEDECK_STATE_DIR: folders.state,
      PIPEDECK_DEMO_ACCOUNTS: JSON.stringify(accounts),
    };
    return { server, accounts, env };
  } catch (error) {
    await stopServer(server);
    throw error;
  }
}

/** Data that is kept can only be opened by the kind of server that wrote it. */
async function chooseInstallation(
  kept: PrivateServer | null,
  { folder, postgres }: DemoLabOptions,
  install: InstallOptions,
): Promise<Installation> {
  const wantsPostgres = postgres || kept?.engine === 'postgres';
  const system = wantsPostgres ? null : await findSystemMysql();
  const engine = system?.engine ?? 'postgres';
  if (kept && kept.engine !== engine)
    throw new Error(
      `The demo in ${folder} was made with ${ENGINE_NAMES[kept.engine]}, and cannot be opened with ` +
        `${ENGINE_NAMES[engine]}. Remove that folder, or choose another with --state-dir.`,
    );
  // A PostgreSQL that was installed since may be of another major version, which would refuse the data.
  if (kept?.engine === 'postgres' && existsSync(kept.program)) return { engine, program: kept.program };
  return system ?? obtainPostgres(install);
}

function updateJson(file: string, changes: object): void {
  const before = existsSync(file) ? (readJsonFile(file) as object) : {};
  writeFileSync(file, `${JSON.stringify({ ...before, ...changes }, null, 2)}\n`);
}
