import path from 'node:path';
import type { Generation } from '@/lib/catalog/types';
import { demoFolders } from '@/lib/cli/demo-lab';
import { loadConfig, setConfig, type DemoAccount } from '@/lib/config/config';
import { readJsonFile } from '@/lib/config/parse';
import type { Account } from '@/lib/db/types';
import { dataJointEnvironment, readServer } from '@/lib/servers/server';
import { openLab, type Lab } from '@/testing/lab';
import { target } from '@/testing/targets';

export type Role = 'viewer' | 'curator' | 'operator' | 'admin';

const sharedDemo = () => path.resolve(process.env.PIPEDECK_E2E_DIR ?? '.pipedeck/demo');

/** The demo's raw files, store and datajoint.json. */
export const demoFiles = (folder = sharedDemo()) => demoFolders(folder).files;

export function accountOf(who: Role | Account): Account {
  if (typeof who !== 'string') return { user: who.user, password: who.password };
  const { accounts } = readJsonFile(path.join(demoFiles(), 'demo.json')) as { accounts: DemoAccount[] };
  return accountOf(accounts.find(({ user }) => user === who)!);
}

/**
 * A lab on the demo's own server, for a spec that declares its own schemas: sign in as `lab.owner`.
 * `lab.sql` acts as the administrator, so it reads the demo's schemas too.
 */
export async function openDemoLab({
  generation = 'modern',
  environment,
  folder = sharedDemo(),
}: { generation?: Generation; environment?: string; folder?: string } = {}): Promise<Lab> {
  const server = readServer(demoFolders(folder).database);
  if (!server) throw new Error(`No demo in ${folder}. Set PIPEDECK_E2E_DIR to its --state-dir.`);
  setConfig(
    loadConfig({ ...dataJointEnvironment(server.settings), PIPEDECK_WORKING_DIR: demoFiles(folder) }),
  );
  return openLab(target(server.engine, generation), { server, environment, shareDatabase: true });
}
