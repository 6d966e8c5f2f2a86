import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { run } from '@/lib/servers/process';
import { pythonEnvironment } from '@/lib/servers/python-environment';
import { findDataJointSettings } from './datajoint';

interface Case {
  files: Record<string, unknown>;
  env?: Record<string, string>;
}

const store = { protocol: 's3', endpoint: 'e', bucket: 'b', location: 'l' };

// Each starts in repo/code, with `home` as the home folder. DataJoint only reads them: nothing connects.
const cases: Record<'legacy' | 'modern', Record<string, Case>> = {
  legacy: {
    'no file': { files: {} },
    'the local file over the one at home': {
      files: {
        'repo/code/dj_local_conf.json': {
          'database.host': 'local',
          'database.user': 'u',
          'database.password': 'p',
          stores: { raw: store },
        },
        'home/.datajoint_config.json': { 'database.port': 1234 },
      },
    },
    'the file at home, but none in a parent': {
      files: {
        'repo/dj_local_conf.json': { 'database.host': 'parent' },
        'home/.datajoint_config.json': {
          'database.host': 'home',
          'database.port': 1234,
          'database.use_tls': false,
        },
      },
    },
    'the environment over the file': {
      files: {
        'repo/code/dj_local_conf.json': {
          'database.host': 'file',
          'database.user': 'a',
          'database.port': 1,
          'database.use_tls': true,
        },
      },
      env: { DJ_HOST: 'env:4000', DJ_USER: 'b', DJ_PASS: 'c' },
    },
  },
  modern: {
    'a file in a parent': {
      files: { 'repo/datajoint.json': { database: { host: 'parent', port: 1234, use_tls: true } } },
    },
    'no file above the repository': { files: { 'datajoint.json': { database: { host: 'above' } } } },
    'dotted keys': {
      files: {
        'repo/code/datajoint.json': {
          'database.host': 'dotted:77',
          'database.port': 5,
          stores: { raw: store },
          'stores.raw.bucket': 'other',
        },
      },
    },
    'secrets below the file': {
      files: {
        'repo/datajoint.json': {
          database: { user: 'file' },
          stores: { default: 'raw', filepath_default: 'raw', raw: { ...store, access_key: 'file' } },
        },
        'repo/.secrets/database.user': 'secret\n',
        'repo/.secrets/database.password': ' secret \n',
        'repo/.secrets/stores.raw.access_key': 'secret',
        'repo/.secrets/stores.raw.secret_key': 'secret\n',
      },
    },
    'the environment over the file, except for TLS': {
      files: { 'repo/datajoint.json': { database: { host: 'file', port: 1, name: 'file', use_tls: false } } },
      env: {
        DJ_HOST: 'env',
        DJ_PORT: '2',
        DJ_BACKEND: 'postgresql',
        DJ_DATABASE_NAME: 'env',
        DJ_USE_TLS: 'true',
      },
    },
    'the environment alone': { files: {}, env: { DJ_BACKEND: 'postgresql', DJ_USE_TLS: 'true' } },
    'DJ_STORES in place of the stores': {
      files: {
        'repo/datajoint.json': { stores: { old: store } },
        'repo/.secrets/stores.raw.secret_key': 'secret',
      },
      env: { DJ_STORES: JSON.stringify({ default: 'raw', raw: store }) },
    },
    DJ_IGNORE_CONFIG_FILE: {
      files: {
        'repo/datajoint.json': { database: { host: 'file' } },
        'repo/.secrets/database.user': 'secret',
      },
      env: { DJ_IGNORE_CONFIG_FILE: 'true' },
    },
  },
};

const askDataJoint = `
import importlib, json, logging, os, sys, warnings
logging.disable()
warnings.simplefilter('ignore')
import datajoint.settings as settings
answers = []
for case in json.loads(sys.argv[1]):
    os.environ.clear()
    os.environ.update(case['env'])
    os.chdir(case['cwd'])
    config = importlib.reload(settings).config
    names = ['host', 'port', 'backend', 'name', 'user', 'password', 'use_tls']
    answers.append({name: config.get('database.' + name) for name in names} | {'stores': config.get('stores') or {}})
print(json.dumps(answers))`;

describe.each(['legacy', 'modern'] as const)('finds what %s DataJoint finds', (generation) => {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'pipedeck-config-')));
  const prepared = Object.entries(cases[generation]).map(([name, { files, env }], index) => {
    const folder = path.join(root, String(index));
    for (const [file, contents] of Object.entries({ 'repo/.git/HEAD': '', 'repo/code/x.py': '', ...files })) {
      mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
      writeFileSync(
        path.join(folder, file),
        typeof contents === 'string' ? contents : JSON.stringify(contents),
      );
    }
    return {
      name,
      index,
      cwd: path.join(folder, 'repo/code'),
      env: { HOME: path.join(folder, 'home'), ...env },
    };
  });
  let answers;

  beforeAll(async () => {
    answers = JSON.parse(
      await run(await pythonEnvironment(generation), ['-c', askDataJoint, JSON.stringify(prepared)], {
        cwd: root,
      }),
    );
  });
  afterAll(() => rmSync(root, { recursive: true }));

  test.each(prepared)('$name', ({ index, cwd, env }) => {
    const theirs = answers[index];
    const [host, port = theirs.port] = theirs.host.split(':');
    const { server, account, stores } = findDataJointSettings(cwd, env);
    expect(server).toEqual({
      backend: theirs.backend ?? 'mysql',
      host,
      port: Number(port),
      database: theirs.backend === 'postgresql' ? (theirs.name ?? 'postgres') : undefined,
      tls: { mode: { true: 'require', false: 'off', null: 'prefer' }[theirs.use_tls] },
    });
    expect(account).toEqual(theirs.user ? { user: theirs.user, password: theirs.password } : undefined);
    expect({ default: stores.default, filepath_default: stores.filepathDefault, ...stores.byName }).toEqual(
      theirs.stores,
    );
  });
});
