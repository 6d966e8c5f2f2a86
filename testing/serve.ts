import { mkdtempSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { basicAuthorization } from '@/lib/cli/basic-authorization';
import { startWebProcess } from '@/lib/cli/web-process';
import { packageRoot } from '@/lib/config/package-root';
import type { SettingsInput } from '@/lib/config/settings';
import type { Account } from '@/lib/db/types';
import { freePort } from '@/lib/servers/process';
import { dataJointEnvironment } from '@/lib/servers/server';
import type { Lab } from './lab';

export { basicAuthorization };

export interface ServeOptions {
  /** The contents of pipedeck.json. */
  settings?: SettingsInput;
  /** As in datajoint.json. */
  stores?: Record<string, unknown>;
  /** The `stateDir` of an earlier server, to restart it. */
  stateDir?: string;
  port?: number;
  env?: Record<string, string>;
}

export type Served = Awaited<ReturnType<typeof serveBuild>>;

/** Serves the production build against a lab, from the lab's folder. */
export async function serveBuild(lab: Lab, options: ServeOptions = {}) {
  const stateDir = options.stateDir ?? mkdtempSync(path.join(lab.folder, 'state-'));
  const config = path.join(lab.folder, `${path.basename(stateDir)}.json`);
  writeFileSync(config, JSON.stringify(options.settings ?? {}));
  const logFile = `${stateDir}.log`;
  const log = () => readFileSync(logFile, 'utf8');
  const web = await startWebProcess({
    args: [
      path.join(packageRoot(), 'bin', 'pipedeck.js'),
      'serve',
      '--config',
      config,
      '--state-dir',
      stateDir,
    ],
    port: options.port ?? (await freePort()),
    cwd: lab.folder,
    env: {
      ...dataJointEnvironment(lab.server),
      ...(options.stores && { DJ_STORES: JSON.stringify(options.stores) }),
      ...options.env,
    },
    log: openSync(logFile, 'a'),
  }).catch((error) => Promise.reject(new Error(`The web server did not start:\n${log()}`, { cause: error })));

  return {
    ...web,
    stateDir,
    log,
    /** A request under /api/v1, as the lab's owner unless another account is given. */
    api(route: string, init: RequestInit = {}, account: Account = lab.owner): Promise<Response> {
      const headers = new Headers(init.headers);
      headers.set('authorization', basicAuthorization(account));
      return fetch(`${web.url}/api/v1${route}`, { ...init, headers });
    },
  };
}
