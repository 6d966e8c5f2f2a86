import type { Generation } from '@/lib/catalog/types';
import type { Account, ServerSettings } from '@/lib/db/types';
import type { Engine } from '@/lib/servers/installations';

/** `mysql` is MySQL 8. */
export type ServerName = Engine | 'mysql57';

export interface Target {
  name: string;
  server: ServerName;
  engine: Engine;
  generation: Generation;
}

/** A server that tests may do as they like with. */
export interface TestServer {
  engine: Engine;
  settings: ServerSettings;
  admin: Account;
}

/** PIPEDECK_TEST_SERVER=mysql://root:secret@127.0.0.1:3307; the scheme is mysql, mariadb or postgres. */
export function scratchServer(): TestServer | null {
  const text = process.env.PIPEDECK_TEST_SERVER;
  if (!text) return null;
  const url = URL.canParse(text) ? new URL(text) : null;
  const engine = url?.protocol.slice(0, -1).replace('postgresql', 'postgres');
  if (!url?.port || !url.username || (engine !== 'mysql' && engine !== 'mariadb' && engine !== 'postgres'))
    throw new Error(
      'PIPEDECK_TEST_SERVER: expected mysql, mariadb or postgres, then ://user:password@host:port',
    );
  const address = { host: url.hostname, port: Number(url.port), tls: { mode: 'prefer' as const } };
  return {
    engine,
    settings:
      engine === 'postgres'
        ? { backend: 'postgresql', database: url.pathname.slice(1) || 'postgres', ...address }
        : { backend: 'mysql', ...address },
    admin: { user: decodeURIComponent(url.username), password: decodeURIComponent(url.password) },
  };
}

export const target = (server: ServerName, generation: Generation): Target => ({
  name: `${server}-${generation}`,
  server,
  engine: server === 'mysql57' ? 'mysql' : server,
  generation,
});

function chooseTargets(): Target[] {
  const scratch = scratchServer()?.engine;
  const available = scratch
    ? [...(scratch === 'postgres' ? [] : [target(scratch, 'legacy')]), target(scratch, 'modern')]
    : [
        target('mariadb', 'legacy'),
        target('mariadb', 'modern'),
        target('mysql57', 'legacy'),
        target('mysql', 'legacy'),
        target('mysql', 'modern'),
        target('postgres', 'modern'),
      ];
  const names = process.env.PIPEDECK_TEST_TARGETS?.split(',').filter(Boolean) ?? [];
  const unknown = names.find((name) => !available.some((candidate) => candidate.name === name));
  if (unknown)
    throw new Error(
      `PIPEDECK_TEST_TARGETS: "${unknown}" is none of ${available.map(({ name }) => name).join(', ')}`,
    );
  return available.filter(({ name }) => names.length === 0 || names.includes(name));
}

/** Each server, with each generation of DataJoint that can declare tables on it. */
export const targets = chooseTargets();

export const serverNames = [...new Set(targets.map(({ server }) => server))];
