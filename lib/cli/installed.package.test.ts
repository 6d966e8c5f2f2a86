import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { packageRoot } from '@/lib/config/package-root';
import { freePort, run } from '@/lib/servers/process';
import { pythonEnvironment } from '@/lib/servers/python-environment';
import { chromiumOptions } from '@/testing/chromium';
import { DEMO_ADDRESS, processesNaming, startCommand } from '@/testing/command';
import { demoApi } from '@/testing/demo-api';
import { openLab, targets } from '@/testing/lab';
import { basicAuthorization } from './basic-authorization';

const folder = mkdtempSync(path.join(tmpdir(), 'pipedeck-installed-'));
const program = path.join(folder, 'node_modules', '.bin', 'pipedeck');
let packed;
let installed;

const snapshot = () =>
  readdirSync(path.join(folder, 'node_modules'), { recursive: true }).map(
    (file) => `${file} ${statSync(path.join(folder, 'node_modules', file)).mtimeMs}`,
  );

beforeAll(async () => {
  chmodSync(folder, 0o755);
  // `npm test` has built it already.
  const printed = await run('npm', ['pack', '--json', '--ignore-scripts', '--pack-destination', folder], {
    cwd: packageRoot(),
  });
  [packed] = Object.values(JSON.parse(printed));
  writeFileSync(path.join(folder, 'package.json'), '{}');
  await run(
    'npm',
    ['install', '--ignore-scripts', '--no-audit', '--prefer-offline', `./${packed.filename}`],
    { cwd: folder },
  );
  installed = snapshot();
});
afterAll(() => rmSync(folder, { recursive: true }));

test('the package is small, holds nothing native, and installs only its SQLite', () => {
  console.log(
    `The package is ${(packed.size / 1e6).toFixed(1)} MB, or ${(packed.unpackedSize / 1e6).toFixed(1)} MB unpacked.`,
  );
  expect(packed.size).toBeLessThan(15e6);
  expect(packed.files.map((file) => file.path).filter((name) => /\.(node|pyc|test\.ts)$/.test(name))).toEqual(
    [],
  );
  const manifest = (name) => JSON.parse(readFileSync(path.join(packageRoot(), name, 'package.json'), 'utf8'));
  // The build carries the rest, and with them the client that was tested against this very version.
  expect(manifest('.').dependencies).toEqual({ libsql: manifest('node_modules/libsql').version });
});

describe.each([targets[0], targets.at(-1)])(
  'pipedeck serve, in the folder of a pipeline on $name',
  (target) => {
    test('browses, inserts and populates with no settings of its own', async () => {
      const lab = await openLab(target);
      onTestFinished(lab.close);
      const schema = lab.schema('colony');
      const { backend, host, port, database: name } = lab.server;
      const legacy = target.generation === 'legacy';
      writeFileSync(
        path.join(lab.folder, legacy ? 'dj_local_conf.json' : 'datajoint.json'),
        JSON.stringify(
          legacy
            ? { 'database.host': host, 'database.port': port, 'database.use_tls': false }
            : { database: { backend, host, port, name } },
        ),
      );
      writeFileSync(
        path.join(lab.folder, 'colony.py'),
        `
import datajoint as dj, numpy as np
schema = dj.Schema('${schema}')

@schema
class Mouse(dj.Manual):
    definition = "mouse : int\\n---\\nnickname : varchar(20)"

@schema
class Ramp(dj.Computed):
    definition = "-> Mouse\\n---\\nramp : ${legacy ? 'longblob' : '<blob>'}"
    def make(self, key):
        self.insert1(dict(key, ramp=np.arange(key['mouse']) / 2))
`,
      );
      await lab.python("import colony; colony.Mouse.insert1((1, 'from Python'))");
      const before = readdirSync(lab.folder);

      const webPort = String(await freePort());
      const url = `http://127.0.0.1:${webPort}`;
      const flags = ['--python', lab.pythonPath, '--module', 'colony'];
      // Legacy DataJoint imports Matplotlib, which would write into the home folder.
      const env = {
        HOME: lab.folder,
        PYTHONDONTWRITEBYTECODE: '1',
        MPLCONFIGDIR: `${lab.folder}/.pipedeck/mpl`,
      };
      const options = { program, cwd: lab.folder, env };
      const server = startCommand(['serve', '--port', webPort, ...flags], options);
      onTestFinished(async () => void (await server.interrupt()));
      await server.waitFor(/"listening"/);
      const api = async (route: string, body?: object) => {
        const headers = { authorization: basicAuthorization(lab.owner), 'content-type': 'application/json' };
        return (
          await fetch(`${url}/api/v1${route}`, {
            headers,
            method: body ? 'POST' : 'GET',
            body: JSON.stringify(body),
          })
        ).json();
      };

      expect(
        await api(`/tables/${schema}/Mouse/rows`, { rows: [{ mouse: 3, nickname: 'from Pipedeck' }] }),
      ).toMatchObject({ inserted: 1 });
      const { id } = await api('/runs', { table: `${schema}.Ramp` });
      await vi.waitFor(async () => expect(await api(`/runs/${id}`)).toMatchObject({ status: 'succeeded' }), {
        timeout: 90_000,
        interval: 300,
      });
      expect(
        await lab.python("result = (colony.Ramp * colony.Mouse & 'mouse = 3').fetch1('nickname', 'ramp')"),
      ).toEqual(['from Pipedeck', [0, 0.5, 1]]);
      expect(await api(`/tables/${schema}/Ramp/value?where=mouse=3&attribute=ramp&format=json`)).toEqual([
        0, 0.5, 1,
      ]);

      const long = `mouse in (${Array.from({ length: 5000 }, (_, index) => index + 2).join(', ')})`;
      expect(await api(`/tables/${schema}/Mouse/count?where=${encodeURIComponent(long)}`)).toEqual({
        count: 1,
      });

      const browser = await chromium.launch(chromiumOptions());
      onTestFinished(() => browser.close());
      const page = await browser.newPage();
      const requests: string[] = [];
      page.on('request', (request) => requests.push(request.url()));
      await page.goto(`${url}/tables/${schema}/Mouse`);
      await page.getByLabel(/user/i).fill(lab.owner.user);
      await page.getByLabel('Password', { exact: true }).fill(lab.owner.password);
      await page.keyboard.press('Enter');
      await page.getByText('from Python').waitFor();
      await page.goto(`${url}/diagram`);
      await page.locator('.react-flow__node', { hasText: 'Ramp' }).first().waitFor();
      expect(requests.filter((request) => /^http/.test(request) && !request.startsWith(url))).toEqual([]);

      const doctor = startCommand(['doctor', ...flags], {
        ...options,
        env: { ...options.env, DJ_USER: lab.owner.user, DJ_PASS: lab.owner.password },
      });
      expect(await doctor.exited, doctor.output()).toBe(0);
      expect(doctor.output()).toContain('colony: 1 table to populate');

      expect(await server.interrupt(), 'it stops though a page is open').toBe(0);
      for (const line of server.output().trim().split('\n')) expect(JSON.parse(line)).toHaveProperty('level');
      expect(server.output()).not.toContain(lab.owner.password);
      expect(readdirSync(lab.folder).filter((file) => !before.includes(file))).toEqual(['.pipedeck']);
    }, 240_000);
  },
);

test('pipedeck serve names a wrong setting and does not start', async () => {
  writeFileSync(path.join(folder, 'wrong.json'), '{"signIn": {"expiryHours": "a week"}}');
  const server = startCommand(['serve', '--config', 'wrong.json'], {
    program,
    cwd: folder,
    env: { DJ_HOST: process.env.DJ_HOST },
  });
  expect(await server.exited).toBe(1);
  expect(server.output()).toContain('signIn.expiryHours: expected number, received string');
});

test('pipedeck demo runs on PostgreSQL, and keeps to the program that wrote its data', async () => {
  const cwd = path.join(folder, 'demo');
  mkdirSync(cwd);
  const port = String(await freePort());
  const args = ['demo', '--postgres', '--port', port, '--python', await pythonEnvironment('modern')];
  const demo = startCommand(args, { program, cwd });
  onTestFinished(async () => void (await demo.interrupt()));
  const [, url] = await demo.waitFor(DEMO_ADDRESS);
  expect(processesNaming(cwd).join()).toContain('bin/postgres');

  await demoApi(url, 'curator', '/tables/behavior/Session/rows', {
    rows: [{ subject_id: 'M001', session_id: 100, task: 'full' }],
  });
  const { id } = await demoApi(url, 'operator', '/runs', {
    table: 'behavior.TrialSet',
    where: 'session_id = 100',
  });
  await vi.waitFor(
    async () => expect(await demoApi(url, 'operator', `/runs/${id}`)).toMatchObject({ status: 'succeeded' }),
    { timeout: 90_000, interval: 300 },
  );
  expect(await demoApi(url, 'viewer', '/tables/behavior/TrialSet/count?where=session_id=100')).toEqual({
    count: 1,
  });
  expect(await demo.interrupt()).toBe(0);
  expect(processesNaming(cwd)).toEqual([]);

  // Stands for a later major version, which could not open the data.
  writeFileSync(path.join(cwd, 'postgres'), '#!/bin/sh\necho "postgres (PostgreSQL) 99.0"', { mode: 0o755 });
  const again = startCommand(args, { program, cwd, env: { PATH: cwd + path.delimiter + process.env.PATH } });
  onTestFinished(async () => void (await again.interrupt()));
  await again.waitFor(DEMO_ADDRESS);
  expect(await demoApi(url, 'viewer', '/tables/behavior/TrialSet/count?where=session_id=100')).toEqual({
    count: 1,
  });
}, 300_000);

test('none of that wrote into the installed package', () => {
  expect(snapshot()).toEqual(installed);
});
