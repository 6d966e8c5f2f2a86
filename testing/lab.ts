import { randomBytes } from 'node:crypto';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Context } from '@/lib/catalog/context';
import { loadCatalog } from '@/lib/catalog/load';
import { getConfig, setConfig, type Config } from '@/lib/config/config';
import { closeAllConnections, connect } from '@/lib/db/connect';
import type { Account } from '@/lib/db/types';
import { pythonEnvironment } from '@/lib/servers/python-environment';
import { dataJointEnvironment } from '@/lib/servers/server';
import { startInterpreter, type Interpreter } from './interpreter';
import type { Target, TestServer } from './targets';
import { mysqlTenant, postgresTenant, type Grants } from './tenants';

export { targets, type Target } from './targets';

export type Lab = Awaited<ReturnType<typeof openLab>>;

export interface LabOptions {
  /** A file in python/requirements; the target's generation unless given. */
  environment?: string;
  /** Another server than the one the test run started for this target. */
  server?: TestServer;
  /** On PostgreSQL, use the server's database in place of a new one. */
  shareDatabase?: boolean;
}

type Changes<T> = T extends unknown[] ? T : T extends object ? { [Key in keyof T]?: Changes<T[Key]> } : T;

/** A lab of its own on a real server: schemas, accounts, a folder, and real DataJoint to declare tables. */
export async function openLab(target: Target, options: LabOptions = {}) {
  const testServer = options.server ?? runningServer(target);
  const pythonPath = await pythonEnvironment(options.environment ?? target.generation);
  const prefix = `t${randomBytes(4).toString('hex')}_`;
  const accounts: Account[] = [];
  const newAccount = () => {
    accounts.push({ user: `${prefix}user${accounts.length}`, password: randomBytes(12).toString('hex') });
    return accounts.at(-1)!;
  };
  const owner = newAccount();
  const tenant =
    target.engine === 'postgres'
      ? await postgresTenant(testServer, prefix, owner, options.shareDatabase ?? false)
      : await mysqlTenant(testServer, prefix, owner);
  const { server } = tenant;
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'pipedeck-lab-')));
  // With a current PyMySQL, legacy DataJoint no longer falls back from TLS by itself.
  if (target.generation === 'legacy' && (target.server === 'mariadb' || target.server === 'mysql57'))
    writeFileSync(path.join(folder, 'dj_local_conf.json'), JSON.stringify({ 'database.use_tls': false }));
  const env = {
    ...dataJointEnvironment(server, owner),
    DJ_SUPPORT_FILEPATH_MANAGEMENT: 'TRUE',
    DJ_SUPPORT_ADAPTED_TYPES: 'TRUE',
  };
  let interpreter: Interpreter | undefined;
  const configBefore = getConfig();
  setConfig({ ...configBefore, server });

  return {
    target,
    server,
    /** Has all rights on this lab's schemas and no others. Python acts as it. */
    owner,
    admin: testServer.admin,
    pythonPath,
    /** Python's working folder, and on its import path. */
    folder,
    /** Points another Python process at this lab, as `owner`. */
    env,

    schema: (name: string) => prefix + name,

    /** Runs code where `dj`, `np`, `variables` and earlier names are in scope, and returns its `result`. */
    python<Result = any>(code: string, variables: Record<string, unknown> = {}): Promise<Result> {
      interpreter ??= startInterpreter(pythonPath, folder, env);
      return interpreter.run(code, variables) as Promise<Result>;
    },

    /** As the administrator. Takes several statements, and gives the rows of the last. */
    sql: <Row = any>(text: string) => tenant.connection.query(text) as Promise<Row[]>,

    async account(grants: Grants = {}): Promise<Account> {
      const account = newAccount();
      await tenant.createAccount(account, grants);
      return account;
    },

    async context(account: Account = owner): Promise<Context> {
      setConfig({ ...getConfig(), server });
      const db = await connect(server, account, getConfig().database);
      return { db, catalog: await loadCatalog(db) };
    },

    /** Changes the configuration until the lab closes. Objects are merged; lists are replaced. */
    configure(changes: Changes<Config>): void {
      setConfig(merge({ ...getConfig(), server }, changes));
    },

    async close(): Promise<void> {
      await interpreter?.close();
      await closeAllConnections();
      await tenant.drop(accounts);
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
      setConfig(configBefore);
    },
  };
}

function runningServer({ server: name }: Target): TestServer {
  const servers: (TestServer & { name: string })[] = JSON.parse(
    process.env.PIPEDECK_RUNNING_TEST_SERVERS ?? '[]',
  );
  const server = servers.find((candidate) => candidate.name === name);
  if (!server) throw new Error(`No ${name} server was started. Is this file named *.db.test.ts?`);
  return server;
}

function merge(base: any, changes: any): any {
  const isRecord = (value: unknown) => typeof value === 'object' && value !== null && !Array.isArray(value);
  if (!isRecord(base) || !isRecord(changes)) return changes;
  return {
    ...base,
    ...Object.fromEntries(Object.entries(changes).map(([key, value]) => [key, merge(base[key], value)])),
  };
}
