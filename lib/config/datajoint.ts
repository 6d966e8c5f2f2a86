import { homedir } from 'node:os';
import path from 'node:path';
import { z } from 'zod';
import type { Generation } from '@/lib/catalog/types';
import type { Account, ServerSettings } from '@/lib/db/types';
import { findDataJointFile, readDataJointFile, readSecrets } from './datajoint-files';
import { parseJson, parseSettings, wrongSetting } from './parse';

export type Environment = Record<string, string | undefined>;

export interface Stores {
  default?: string;
  filepathDefault?: string;
  /** As DataJoint has them, secrets included. A relative folder is made absolute. */
  byName: Record<string, Record<string, unknown>>;
  /** Of the file they came from: defaults such as `secure` and `subfolding` differ. */
  generation: Generation;
}

export interface DataJointSettings {
  file: string | null;
  server: ServerSettings;
  /** The CA file named in a legacy `use_tls` dictionary. */
  tlsCa?: string;
  /** For `pipedeck doctor` only: the web server acts as whoever signed in. */
  account?: Account;
  stores: Stores;
}

const portError = 'expected a port from 1 to 65535';
const port = z.coerce.number({ error: portError }).int(portError).min(1, portError).max(65535, portError);
const backend = z.enum(['mysql', 'postgresql']);
const flag = z.stringbool({ error: 'expected true or false' });
const tlsOptions = z.looseObject({ ca: z.string().optional(), ssl_ca: z.string().optional() });

const fromFile = z.object({
  database: z.object({
    host: z.string().nullish(),
    port: port.nullish(),
    backend: backend.nullish(),
    name: z.string().nullish(),
    user: z.string().nullish(),
    password: z.string().nullish(),
    use_tls: z.union([z.boolean(), tlsOptions], { error: 'expected true, false or null' }).nullish(),
  }),
});

const fromEnvironment = z.object({
  DJ_HOST: z.string().optional(),
  DJ_PORT: port.optional(),
  DJ_BACKEND: backend.optional(),
  DJ_DATABASE_NAME: z.string().optional(),
  DJ_USER: z.string().optional(),
  DJ_PASS: z.string().optional(),
  DJ_USE_TLS: flag.optional(),
  DJ_IGNORE_CONFIG_FILE: flag.optional(),
  DJ_STORES: z.string().optional(),
});

const storesBlock = z.object({
  stores: z
    .object({ default: z.string().nullish(), filepath_default: z.string().nullish() })
    .catchall(z.record(z.string(), z.unknown(), { error: "expected an object with the store's settings" })),
});

/** Finds the database and stores as DataJoint would, had it been started in `workingDir`. */
export function findDataJointSettings(workingDir: string, environment: Environment): DataJointSettings {
  const nonEmpty = Object.fromEntries(Object.entries(environment).filter(([, value]) => value));
  const env = parseSettings(fromEnvironment, nonEmpty, 'Environment');
  const file = env.DJ_IGNORE_CONFIG_FILE
    ? null
    : findDataJointFile(workingDir, environment.HOME ?? homedir());
  const contents = file ? readDataJointFile(file.path) : { database: {}, stores: {} };
  const { database } = parseSettings(fromFile, contents, file?.path ?? '');
  const isLegacy = file?.generation === 'legacy';
  const secrets = env.DJ_IGNORE_CONFIG_FILE || isLegacy ? {} : readSecrets(file?.path ?? null);

  const kind = env.DJ_BACKEND ?? database.backend ?? 'mysql';
  const address = splitHost(
    env.DJ_HOST ?? database.host ?? 'localhost',
    env.DJ_HOST ? 'DJ_HOST' : 'database.host',
  );
  // The one setting for which DataJoint lets the file win over the environment.
  const useTls = database.use_tls === undefined ? env.DJ_USE_TLS : database.use_tls;
  const tlsCa = typeof useTls === 'object' ? (useTls?.ca ?? useTls?.ssl_ca) : undefined;
  const user = env.DJ_USER ?? database.user ?? secrets['database.user'];
  const password = env.DJ_PASS ?? database.password ?? secrets['database.password'];

  const { stores } = env.DJ_STORES
    ? parseSettings(storesBlock, { stores: parseJson(env.DJ_STORES, 'DJ_STORES') }, 'DJ_STORES')
    : parseSettings(storesBlock, contents, file?.path ?? '');

  return {
    file: file?.path ?? null,
    server: {
      backend: kind,
      host: address.host,
      port: address.port ?? env.DJ_PORT ?? database.port ?? (kind === 'postgresql' ? 5432 : 3306),
      ...(kind === 'postgresql' && { database: env.DJ_DATABASE_NAME ?? database.name ?? 'postgres' }),
      tls: { mode: useTls === false ? 'off' : useTls ? 'require' : 'prefer' },
    },
    tlsCa: tlsCa && path.resolve(/*turbopackIgnore: true*/ workingDir, tlsCa),
    account: user ? { user, password: password ?? '' } : undefined,
    stores: {
      ...mergeStores(stores, secrets, workingDir),
      generation: isLegacy && !env.DJ_STORES ? 'legacy' : 'modern',
    },
  };
}

function splitHost(text: string, setting: string): { host: string; port?: number } {
  const match = /^(?:\[([^\]]+)\]|([^:/\s]+))(?::(\d+))?$/.exec(text);
  if (!match) throw wrongSetting(`${setting}: expected a host, or host:port`);
  return {
    host: (match[1] ?? match[2])!,
    port: match[3] ? parseSettings(port, match[3], setting) : undefined,
  };
}

function mergeStores(
  stores: z.output<typeof storesBlock>['stores'],
  secrets: Record<string, string>,
  workingDir: string,
): Omit<Stores, 'generation'> {
  const { default: defaultName, filepath_default: filepathDefault, ...named } = stores;
  const byName = named as Stores['byName'];
  for (const [key, value] of Object.entries(secrets)) {
    const [group, name, attribute] = key.split('.') as [string, string, string];
    if (group === 'stores') byName[name] = { [attribute]: value, ...byName[name] };
  }
  for (const store of Object.values(byName)) {
    if (store.protocol === 'file' && typeof store.location === 'string')
      store.location = path.resolve(/*turbopackIgnore: true*/ workingDir, store.location);
  }
  return { default: defaultName ?? undefined, filepathDefault: filepathDefault ?? undefined, byName };
}
