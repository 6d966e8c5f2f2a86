import type { Account, ServerSettings } from '@/lib/db/types';
import { connectDirectly, type DirectConnection } from '@/lib/servers/direct-connection';
import type { TestServer } from './targets';

export type Privilege = 'select' | 'insert' | 'update' | 'delete' | 'all';

/** By schema, or by `schema.sql_name` for one table. */
export type Grants = Record<string, Privilege[]>;

/** One lab's share of a server: the schemas whose names begin with its prefix, and their accounts. */
export interface Tenant {
  server: ServerSettings;
  connection: DirectConnection;
  createAccount(account: Account, grants: Grants): Promise<void>;
  drop(accounts: Account[]): Promise<void>;
}

function splitGrants(grants: Grants) {
  return Object.entries(grants).map(([name, privileges]) => {
    const [schema, table] = name.split(/\.(.*)/s) as [string, string?];
    return { schema, table, privileges: privileges.join(', ') };
  });
}

export async function mysqlTenant(
  { settings, admin }: TestServer,
  prefix: string,
  owner: Account,
): Promise<Tenant> {
  const connection = await connectDirectly(settings, admin);
  const quote = (name: string) => `\`${name.replaceAll('`', '``')}\``;
  const literally = (name: string) => name.replace(/[_%]/g, '\\$&');
  const create = ({ user, password }: Account) =>
    connection.query(`CREATE USER '${user}'@'%' IDENTIFIED BY '${password}'`);
  await create(owner);
  await connection.query(`GRANT ALL ON ${quote(`${literally(prefix)}%`)}.* TO '${owner.user}'@'%'`);

  return {
    server: settings,
    connection,
    async createAccount(account, grants) {
      await create(account);
      for (const { schema, table, privileges } of splitGrants(grants)) {
        const what = table ? `${quote(schema)}.${quote(table)}` : `${quote(literally(schema))}.*`;
        if (privileges) await connection.query(`GRANT ${privileges} ON ${what} TO '${account.user}'@'%'`);
      }
    },
    async drop(accounts) {
      const users = accounts.map(({ user }) => user);
      // The test may have left a transaction open on its connection, or restarted the server.
      await connection.close();
      const fresh = await connectDirectly(settings, admin);
      await fresh.query('SET foreign_key_checks = 0');
      for (const { Id, User } of await fresh.query('SHOW PROCESSLIST'))
        if (users.includes(String(User))) await fresh.query(`KILL ${Id}`).catch(() => {});
      for (const row of await fresh.query(`SHOW DATABASES LIKE '${literally(prefix)}%'`))
        await fresh.query(`DROP DATABASE ${quote(String(Object.values(row)[0]))}`);
      await fresh.query(`DROP USER IF EXISTS ${users.map((user) => `'${user}'@'%'`).join(', ')}`);
      await fresh.close();
    },
  };
}

/** Every account can list all of a database's tables, so a lab gets a database of its own unless told to share. */
export async function postgresTenant(
  { settings, admin }: TestServer,
  prefix: string,
  owner: Account,
  shared: boolean,
): Promise<Tenant> {
  const quote = (name: string) => `"${name.replaceAll('"', '""')}"`;
  const database = shared ? settings.database! : `${prefix}db`;
  const outside = async (statement: string) => {
    const other = await connectDirectly(settings, admin);
    await other.query(statement).finally(other.close);
  };
  if (!shared) await outside(`CREATE DATABASE ${database}`);
  const server = { ...settings, database };
  const connection = await connectDirectly(server, admin);
  const create = ({ user, password }: Account) =>
    connection.query(`CREATE ROLE ${user} LOGIN PASSWORD '${password}'`);
  // Two grants on one database at the same moment fail, and labs that share one may open together.
  const inTurn = (statement: string) => connection.query(`SELECT pg_advisory_xact_lock(1); ${statement}`);
  await create(owner);
  await inTurn(`GRANT CREATE ON DATABASE ${quote(database)} TO ${owner.user}`);
  if (!shared)
    for (const kind of ['SCHEMAS', 'TABLES', 'SEQUENCES'])
      await connection.query(`ALTER DEFAULT PRIVILEGES GRANT ALL ON ${kind} TO ${owner.user}`);

  return {
    server,
    connection,
    async createAccount(account, grants) {
      await create(account);
      for (const { schema, table, privileges } of splitGrants(grants)) {
        if (!privileges) continue;
        const [name, to] = [quote(schema), `TO ${account.user}`];
        const statements = [
          `GRANT ${privileges === 'all' && !table ? 'ALL' : 'USAGE'} ON SCHEMA ${name} ${to}`,
          `GRANT ${privileges} ON ${table ? `${name}.${quote(table)}` : `ALL TABLES IN SCHEMA ${name}`} ${to}`,
        ];
        if (/insert|all/.test(privileges))
          statements.push(`GRANT USAGE ON ALL SEQUENCES IN SCHEMA ${name} ${to}`);
        // As on MySQL, a grant on a schema covers the tables that are declared later.
        if (!table)
          statements.push(
            `ALTER DEFAULT PRIVILEGES FOR ROLE ${owner.user}, ${quote(admin.user)} IN SCHEMA ${name} GRANT ${privileges} ON TABLES ${to}`,
          );
        await connection.query(statements.join(';'));
      }
    },
    async drop(accounts) {
      const users = accounts.map(({ user }) => user).join(', ');
      if (shared) {
        await connection.query(
          `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE starts_with(usename, '${prefix}')`,
        );
        for (const { nspname } of await connection.query(
          `SELECT nspname FROM pg_namespace WHERE starts_with(nspname, '${prefix}')`,
        ))
          await connection.query(`DROP SCHEMA ${quote(String(nspname))} CASCADE`);
        await inTurn(`DROP OWNED BY ${users}`);
      }
      await connection.close();
      if (!shared) await outside(`DROP DATABASE ${database} WITH (FORCE)`);
      await outside(`DROP ROLE IF EXISTS ${users}`);
    },
  };
}
