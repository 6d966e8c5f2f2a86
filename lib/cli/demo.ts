import { openSync } from 'node:fs';
import path from 'node:path';
import { packageRoot } from '@/lib/config/package-root';
import { tryLock } from '@/lib/servers/lock';
import { freePort, whyNotListen } from '@/lib/servers/process';
import { stopServer } from '@/lib/servers/server';
import { cancelRuns } from './cancel-runs';
import { startDemoLab, type DemoLab } from './demo-lab';
import { assertCanListen, DEFAULT_PORT } from './listen';
import { prepareStateFolder } from './state-folder';
import { style } from './style';
import { startWebProcess } from './web-process';

export interface DemoFlags {
  port?: number;
  stateDir?: string;
  python?: string;
  postgres?: boolean;
}

/** Runs until interrupted. With `devServer`, arguments for Node, that serves in place of the build. */
export async function demo(flags: DemoFlags, devServer?: string[]): Promise<void> {
  const folder = path.resolve(flags.stateDir ?? path.join('.pipedeck', 'demo'));
  if (flags.port) await assertCanListen(flags.port);
  // Others may pass through: when root runs the demo, PostgreSQL runs as another user.
  prepareStateFolder(folder, 0o711);
  const release = tryLock(path.join(folder, 'demo.lock'));
  if (typeof release === 'number')
    throw new Error(`The demo in ${folder} is already running, as process ${release}.`);

  const interruption = new AbortController();
  const { signal } = interruption;
  const interrupted = new Promise((resolve) => signal.addEventListener('abort', resolve));
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => interruption.abort());
  // A closed terminal must not keep us from stopping the servers.
  process.stdout.on('error', () => {});
  const onProgress = (message: string) => console.log(`${style('dim', '•')} ${message}`);

  const stops: (() => unknown)[] = [release];
  try {
    const python = flags.python?.includes('/') ? path.resolve(flags.python) : flags.python;
    const lab = await startDemoLab({ folder, python, postgres: flags.postgres, onProgress, signal });
    stops.unshift(() => stopServer(lab.server));

    onProgress('Starting the web server');
    const logFile = path.join(folder, 'web.log');
    const web = await startWebProcess({
      args: devServer ?? [path.join(packageRoot(), 'bin', 'pipedeck.js'), 'serve'],
      port: flags.port ?? ((await whyNotListen(DEFAULT_PORT)) ? await freePort() : DEFAULT_PORT),
      cwd: devServer ? packageRoot() : folder,
      env: lab.env,
      log: devServer ? undefined : openSync(logFile, 'w', 0o600),
      signal,
    }).catch((error) =>
      Promise.reject(new Error(`The web server did not start. See ${logFile}`, { cause: error })),
    );
    stops.unshift(() => cancelRuns(web.url, lab.accounts), web.stop);

    console.log(welcome(web.url, lab, folder));
    await Promise.race([interrupted, web.ended]);
    // Ctrl-C reaches the development server too, which may be the quicker to notice.
    await new Promise((resolve) => setTimeout(resolve, 50));
    if (!signal.aborted) throw new Error(`The web server stopped. See ${logFile}`);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    onProgress('Stopping');
    for (const stop of stops) await stop();
  }
}

function welcome(url: string, { accounts, server }: DemoLab, folder: string): string {
  const line = (user: string, password: string, role: string) =>
    `  ${user.padEnd(10)}${password.padEnd(16)}${role}`;
  return [
    '',
    `The Pipedeck demo is at ${style(['bold', 'cyan'], url)}`,
    '',
    style('dim', line('Account', 'Password', 'What it does')),
    ...accounts.map(({ user, password, role }) => line(user, password, role)),
    '',
    `Its data is synthetic. The database is at ${server.settings.host}:${server.settings.port}.`,
    `What you enter is kept in ${folder}; remove that folder to start afresh.`,
    'Press Ctrl-C to stop.',
    '',
  ].join('\n');
}
