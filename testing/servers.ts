import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { packageRoot } from '@/lib/config/package-root';
import {
  findSystemMysql,
  findSystemPostgres,
  packagedMysql,
  packagedPostgres,
  type Engine,
} from '@/lib/servers/installations';
import { readIfThere } from '@/lib/servers/lock';
import { isRunning, startServer, stopServer, type PrivateServer } from '@/lib/servers/server';

const keptFile = () => path.join(packageRoot(), '.cache', 'test-servers.json');

export async function findInstallation(engine: Engine) {
  if (engine === 'postgres') return (await findSystemPostgres()) ?? packagedPostgres();
  const system = await findSystemMysql();
  if (system?.engine === engine) return system;
  if (engine === 'mysql') return packagedMysql();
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
 * `discardServer`. After `stopServer`, `startServer(await findInstallation(engine), server.folder)` brings it back.
 */
export async function startTestServer(
  engine: Engine,
  args: string[] = [],
  parent = quickFolder(),
): Promise<PrivateServer> {
  const installation = await findInstallation(engine);
  const folder = mkdtempSync(path.join(parent, `pipedeck-${engine}-`));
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
export async function startTestServers(engines: Engine[]): Promise<PrivateServer[]> {
  const results = await Promise.allSettled(engines.map((engine) => startTestServer(engine)));
  const started = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  const failure = results.find((result) => result.status === 'rejected');
  if (!failure) return started;
  await Promise.all(started.map(discardServer));
  throw failure.reason;
}

/** Those that `npm run test:servers` left running, to save each test run from starting its own. */
export function keptServers(): PrivateServer[] {
  return (JSON.parse(readIfThere(keptFile()) ?? '[]') as PrivateServer[]).filter(isRunning);
}

export function keepServers(servers: PrivateServer[]): void {
  mkdirSync(path.dirname(keptFile()), { recursive: true });
  writeFileSync(keptFile(), JSON.stringify(servers, null, 2), { mode: 0o600 });
}
