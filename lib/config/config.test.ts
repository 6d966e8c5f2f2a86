import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { loadConfig } from './config';

let root: string;
beforeEach(() => {
  root = realpathSync(mkdtempSync(path.join(tmpdir(), 'pipedeck-config-')));
  mkdirSync(path.join(root, '.git'));
});
afterEach(() => rmSync(root, { recursive: true }));

function load(files: Record<string, unknown>, env: Record<string, string> = {}) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), typeof contents === 'string' ? contents : JSON.stringify(contents));
  }
  return loadConfig({ HOME: root, PIPEDECK_WORKING_DIR: root, ...env });
}

describe('pipedeck.json', () => {
  test('need not exist', () => {
    expect(load({})).toMatchObject({
      stateDir: path.join(root, '.pipedeck'),
      files: { pipedeck: null, datajoint: null },
      database: { connectionsPerAccount: 8 },
      pipelines: [],
    });
  });

  test('must exist when it is asked for', () => {
    expect(() => load({}, { PIPEDECK_CONFIG: 'other.json' })).toThrow(`Cannot read ${root}/other.json`);
  });

  test('has its relative paths start at its own folder, and the flags at the working folder', () => {
    const config = load(
      {
        'etc/lab.json': {
          pipelines: [
            { python: 'venv/bin/python', modules: ['lab.ephys'] },
            { cwd: '../code', modules: ['b'] },
          ],
        },
      },
      {
        PIPEDECK_CONFIG: 'etc/lab.json',
        PIPEDECK_PYTHON: './python',
        PIPEDECK_MODULES: 'x,y',
        PIPEDECK_STATE_DIR: 'state',
      },
    );
    expect(config.stateDir).toBe(`${root}/state`);
    expect(config.pipelines).toMatchObject([
      { python: `${root}/etc/venv/bin/python`, cwd: `${root}/etc`, modules: ['lab.ephys'] },
      { python: 'python3', cwd: `${root}/code` },
      { python: `${root}/python`, cwd: root, modules: ['x', 'y'] },
    ]);
  });

  test.each([
    [{ database: { idleSeconds: '60' } }, 'database.idleSeconds: expected number, received string'],
    [{ database: { connectionsTotal: 0 } }, /database\.connectionsTotal: .*expected number to be >=1/],
    [{ signin: {} }, /signin: unknown setting; expected one of .*signIn/],
    [
      { pipelines: [{ modules: ['a'], pyton: 'x' }] },
      /pipelines\[0\]\.pyton: unknown setting; expected one of python/,
    ],
    [{ web: { publicUrl: 'lab.example.org' } }, 'web.publicUrl: expected an http or https address'],
    [{ database: { tlsCa: 'missing.pem' } }, 'database.tlsCa: expected a readable PEM file'],
    [{ database: { tlsCa: 'pipedeck.json' } }, 'database.tlsCa: expected a PEM certificate'],
    [[], 'pipedeck.json: expected object, received array'],
    ['{\n"web": {},\n}', 'pipedeck.json is not valid JSON at line 3'],
  ])('names what is wrong with %j', (contents, message) => {
    expect(() => load({ 'pipedeck.json': contents })).toThrow(message);
  });

  test('names every wrong setting at once', () => {
    expect(() => load({ 'pipedeck.json': { web: { trustProxy: 1 }, runs: 3 } })).toThrow(
      /web\.trustProxy.*\n.*runs: expected object/,
    );
  });

  test('turns on verified TLS with a CA', () => {
    const ca = '-----BEGIN CERTIFICATE-----\n';
    expect(load({ 'ca.pem': ca, 'pipedeck.json': { database: { tlsCa: 'ca.pem' } } }).server.tls).toEqual({
      mode: 'require',
      ca,
    });
  });
});

describe("DataJoint's configuration", () => {
  test('prefers datajoint.json to the legacy files, and says which generation named the stores', () => {
    const legacy = { 'database.host': 'old', stores: { raw: { protocol: 'file', location: 'raw' } } };
    expect(load({ 'dj_local_conf.json': legacy })).toMatchObject({
      server: { host: 'old' },
      stores: { generation: 'legacy', byName: { raw: { location: `${root}/raw` } } },
    });
    expect(load({ 'datajoint.json': { database: { host: 'new' } } })).toMatchObject({
      server: { host: 'new' },
      stores: { generation: 'modern' },
    });
  });

  test("takes PostgreSQL's port when only the backend is given", () => {
    expect(load({ 'datajoint.json': { database: { backend: 'postgresql' } } }).server).toMatchObject({
      port: 5432,
      database: 'postgres',
    });
  });

  test('reads the CA of a legacy use_tls dictionary', () => {
    const ca = '-----BEGIN CERTIFICATE-----\n';
    expect(
      load({ 'ca.pem': ca, 'dj_local_conf.json': { 'database.use_tls': { ca: 'ca.pem' } } }).server.tls,
    ).toEqual({ mode: 'require', ca });
  });

  test("does not carry the file's account", () => {
    const config = load(
      { 'dj_local_conf.json': { 'database.user': 'u', 'database.password': 'hunter2' } },
      { DJ_PASS: 'hunter3' },
    );
    expect(JSON.stringify(config)).not.toContain('hunter');
  });

  test('never quotes a damaged file, which may hold a password', () => {
    expect(() => load({ 'dj_local_conf.json': '{"database.password": hunter2}' })).toThrow(
      /^(?!.*hunter).*not valid JSON/,
    );
  });

  test.each([
    [{ DJ_PORT: 'abc' }, 'DJ_PORT: expected a port from 1 to 65535'],
    [{ DJ_HOST: 'db:99999' }, 'DJ_HOST: expected a port from 1 to 65535'],
    [{ DJ_HOST: 'mysql://db' }, 'DJ_HOST: expected a host, or host:port'],
    [{ DJ_BACKEND: 'oracle' }, 'DJ_BACKEND: expected one of "mysql"|"postgresql"'],
    [{ DJ_STORES: '{"raw": 3}' }, "stores.raw: expected an object with the store's settings"],
    [{ PIPEDECK_PYTHON: 'python3' }, '--python: expected at least one --module'],
  ])('names what is wrong with %j', (env, message) => {
    expect(() => load({}, env)).toThrow(message);
  });
});
