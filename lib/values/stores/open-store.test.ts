import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { buffer } from 'node:stream/consumers';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { loadConfig, setConfig } from '@/lib/config/config';
import { modernReference } from './get';
import { openStore } from './open-store';

const folder = mkdtempSync(`${tmpdir()}/pipedeck-stores-`);
for (const name of ['.git', '.secrets', 'raw/inner', 'raw-other'])
  mkdirSync(`${folder}/${name}`, { recursive: true });
writeFileSync(`${folder}/raw/inner/a.txt`, 'inside');
writeFileSync(`${folder}/raw-other/b.txt`, 'outside');
symlinkSync(`${folder}/raw-other`, `${folder}/raw/out`);
symlinkSync(`${folder}/raw-other/b.txt`, `${folder}/raw/inner/out.txt`);
symlinkSync(`${folder}/raw/inner`, `${folder}/raw/alias`);
symlinkSync(`${folder}/raw`, `${folder}/mounted`);
execFileSync('mkfifo', [`${folder}/raw/pipe`]);

// Nothing is sent to these S3 stores.
const s3 = { protocol: 's3', endpoint: '127.0.0.1:1', bucket: 'lab', location: '' };
const stores = {
  default: 'raw',
  raw: { protocol: 'file', location: 'mounted' },
  unmounted: { protocol: 'file', location: 'nowhere' },
  keyless: s3,
  secret: s3,
  google: { protocol: 'gcs', bucket: 'lab', location: '' },
};
writeFileSync(`${folder}/datajoint.json`, JSON.stringify({ stores }));
for (const key of ['access_key', 'secret_key'])
  writeFileSync(`${folder}/.secrets/stores.secret.${key}`, 'testing\n');
setConfig(loadConfig({ PIPEDECK_WORKING_DIR: folder, HOME: folder }));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

test.each(['inner/a.txt', 'alias/a.txt', './inner//a.txt', `${folder}/mounted/inner/a.txt`])(
  'reads %s',
  async (path) => {
    expect(String(await buffer((await openStore('raw')).read(path, 0, 6)))).toBe('inside');
  },
);

test.each([
  '../raw-other/b.txt',
  'inner/../../raw-other/b.txt',
  '..\\raw-other\\b.txt',
  `${folder}/raw-other/b.txt`,
  'out/b.txt',
  'out/absent.txt',
  'inner/out.txt',
  'inner/a.txt\0',
  '',
  '.',
])('%j does not lead out of the store', async (path) => {
  const store = await openStore('raw');
  const refusal = { code: 'forbidden' };
  await expect(store.stat(path)).rejects.toMatchObject(refusal);
  await expect(store.list(path, 10)).rejects.toMatchObject(refusal);
  await expect(buffer(store.read(path, 0, 1))).rejects.toMatchObject(refusal);
});

test('nothing is written through a link that leads out', async () => {
  const store = await openStore('raw');
  await expect(store.write('out/new/c.txt', Buffer.from('x'))).rejects.toMatchObject({ code: 'forbidden' });
  expect(readdirSync(`${folder}/raw-other`)).toEqual(['b.txt']);
});

test('a listing tells nothing of what a link leads out to, and a pipe is not waited on', async () => {
  const store = await openStore('raw');
  expect(await store.list('inner', 10)).toContainEqual({ name: 'out.txt', folder: false, bytes: null });
  await expect(store.stat('pipe')).rejects.toThrow(/neither a file nor a folder/);
});

test('a row cannot name another store than its attribute has', async () => {
  const type = { kind: 'blob', content: 'object', storage: 'json' };
  const row = (store) => JSON.stringify({ path: 'inner', store });
  await expect(modernReference({ ...type, store: 'raw' }, row('secret'))).rejects.toMatchObject({
    code: 'forbidden',
  });
  expect((await modernReference({ ...type, store: '' }, row(null))).store.name).toBe('raw');
});

test('says what is wrong with a store', async () => {
  vi.stubEnv('AWS_ACCESS_KEY_ID', '');
  await expect(openStore('constructor')).rejects.toThrow(/not configured/);
  await expect(openStore('google')).rejects.toThrow(/uses gcs/);
  await expect(openStore('keyless')).rejects.toThrow(/needs both access_key and secret_key/);
  await expect((await openStore('unmounted')).stat('a')).rejects.toMatchObject({ code: 'store_unavailable' });
  await expect((await openStore('secret')).stat('../a')).rejects.toMatchObject({ code: 'forbidden' });
});
