import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { packageRoot } from '@/lib/config/package-root';
import { findSystemMysql, obtainPostgres, type Installation } from '@/lib/servers/installations';
import { readIfThere } from '@/lib/servers/lock';
import { isRunning, startServer, stopServer, type PrivateServer } from '@/lib/servers/server';
import { condaMysql } from './conda-mysql';
import type { ServerName } from './targets';

export type NamedServer = PrivateServer & { name: ServerName };

const keptFile = () => path.join(packageRoot(), '.cache', 'test-servers.json');

export async function findInstallation(name: ServerName) {
  if (name === 'postgres') return obtainPostgres();
  if (name !== 'mariadb') return condaMysql(name);
  const system = await findSystemMysql();
  if (system?.engine === name) return system;
  throw new Error('The tests need MariaDB. On Debian or Ubuntu: sudo apt-get install mariadb-server');
}

/** Declaring a table waits for the disk several times, so memory is preferred where there is room. */
export function quickFolder(): string {
  if (!existsSync('/dev/shm')) return tmpdir();
  const { bavail, bsize } = statfsSync('/dev/shm');
  return bavail * bsize > 4 * 2 ** 30 ? '/dev/shm' : tmpdir();
}

/**
 * A server for one test or benchmark alone, such as one that restarts it or turns on TLS. End it with
 * `discardServer`. After `stopServer`, `startServer` with the same installation and `server.folder` brings it back.
 */
export async function startTestServer(
  which: ServerName | Installation,
  args: string[] = [],
  parent = quickFolder(),
): Promise<PrivateServer> {
  const installation = typeof which === 'string' ? await findInstallation(which) : which;
  const folder = mkdtempSync(path.join(parent, `pipedeck-${installation.engine}-`));
  chmodSync(folder, 0o711);
  try {
    return await startServer(installation, folder, { disposable: true, args });
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
}

export async function discardServer(server: PrivateServer): Promise<void> {
  await stopServer(server);
  rmSync(server.folder, { recursive: true, force: true });
}

/** Starts them all, or none. */
export async function startTestServers(names: ServerName[]): Promise<NamedServer[]> {
  const results = await Promise.allSettled(
    names.map(async (name) => ({ name, ...(await startTestServer(name)) })),
  );
  const started = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  const failure = results.find((result) => result.status === 'rejected');
  if (!failure) return started;
  await Promise.all(started.map(discardServer));
  throw failure.reason;
}

/** Those that `npm run test:servers` left running, to save each test run from starting its own. */
export function keptServers(): NamedServer[] {
  return (JSON.parse(readIfThere(keptFile()) ?? '[]') as NamedServer[]).filter(isRunning);
}

export function keepServers(servers: NamedServer[]): void {
  mkdirSync(path.dirname(keptFile()), { recursive: true });
  writeFileSync(keptFile(), JSON.stringify(servers, null, 2), { mode: 0o600 });
}
