import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { freePort } from '@/lib/servers/process';
import { dataJointEnvironment } from '@/lib/servers/server';
import { openLab, targets, type Lab } from '@/testing/lab';
import { examine } from './doctor';

async function openPipeline(target) {
  const lab = await openLab(target);
  const store = { protocol: 'file', location: path.join(lab.folder, 'raw') };
  mkdirSync(store.location);
  writeFileSync(
    path.join(lab.folder, 'pipeline.py'),
    `
import datajoint as dj
dj.config['stores'] = {'raw': ${JSON.stringify(store)}}
schema = dj.Schema('${lab.schema('p')}')

@schema
class Scan(dj.Manual):
    definition = "scan : int\\n---\\nframes : ${target.generation === 'legacy' ? 'blob@raw' : '<blob@raw>'}"

@schema
class Mean(dj.Computed):
    definition = "-> Scan"
`,
  );
  await lab.python('import pipeline');
  return lab;
}

/** The findings by subject, each as `status: message → mend`. */
async function report(lab: Lab, { settings = {}, env = {}, account = lab.owner } = {}) {
  writeFileSync(path.join(lab.folder, 'pipedeck.json'), JSON.stringify(settings));
  const stores = JSON.stringify({ raw: { protocol: 'file', location: 'raw' } });
  const all = {
    HOME: lab.folder,
    PIPEDECK_WORKING_DIR: lab.folder,
    DJ_STORES: stores,
    ...dataJointEnvironment(lab.server, account),
    ...env,
  };
  const found: Record<string, string> = {};
  for await (const { status, subject, message, mend } of examine(all))
    found[subject] = `${found[subject] ?? ''}${status}: ${message}${mend ? ` → ${mend}` : ''}\n`;
  return found;
}

describe.each(targets.filter(({ name }) => name !== 'mysql-modern'))('pipedeck doctor on $name', (target) => {
  let lab: Lab;
  beforeAll(async () => {
    lab = await openPipeline(target);
  });
  afterAll(() => lab.close());

  test('passes a working lab, and creates nothing', async () => {
    const found = await report(lab, {
      env: { PIPEDECK_PYTHON: lab.pythonPath, PIPEDECK_MODULES: 'pipeline' },
    });
    expect(Object.values(found).join('')).not.toMatch(/warning:|problem:/);
    expect(found.Database).toContain('reads 2 tables in 1 schema');
    expect(found.Python).toContain(target.generation === 'legacy' ? 'DataJoint 0.14' : 'DataJoint 2.');
    expect(found.Modules).toBe('ok: pipeline: 1 table to populate\n');
    expect(existsSync(path.join(lab.folder, '.pipedeck'))).toBe(false);
  });

  test('tells a wrong password from missing grants and a server that is down', async () => {
    const wrong = await report(lab, { account: { ...lab.owner, password: 'mistyped' } });
    expect(wrong.Database).toMatch(/^problem: .* refused the account .* → Check its password/);
    expect((await report(lab, { account: await lab.account() })).Database).toMatch(
      /warning: .* can read no table\. → Grant/,
    );
    const down = await report(lab, { env: { DJ_HOST: `127.0.0.1:${await freePort()}` } });
    expect(down.Database).toMatch(/^problem: Nothing answers .*ECONNREFUSED.* → Start the server/);
  });

  test('finds a store that a table uses and the settings lack', async () => {
    expect((await report(lab, { env: { DJ_STORES: '{}' } }))['Store raw']).toMatch(
      /^problem: .*Scan\.frames uses it.* → Add it/,
    );
  });
});

describe('pipedeck doctor says how to mend', () => {
  let lab: Lab;
  beforeAll(async () => {
    lab = await openPipeline(targets[0]);
    writeFileSync(path.join(lab.folder, 'broken.py'), 'import not_installed_anywhere');
    writeFileSync(path.join(lab.folder, 'bare-python'), `#!/bin/sh\nexec ${lab.pythonPath} -S "$@"`, {
      mode: 0o755,
    });
  });
  afterAll(() => lab.close());

  const withPipeline = (changes) =>
    report(lab, { settings: { pipelines: [{ python: lab.pythonPath, modules: ['pipeline'], ...changes }] } });

  test('a wrong setting', async () => {
    expect(await report(lab, { settings: { web: { trustProxy: 'yes' } } })).toEqual({
      Settings: expect.stringMatching(/^problem: .*web\.trustProxy: expected boolean.* → Correct it/),
    });
  });

  test('a state folder that cannot be made', async () => {
    expect((await report(lab, { env: { PIPEDECK_STATE_DIR: 'pipeline.py/state' } })).State).toMatch(
      /^problem: .* → .*--state-dir/,
    );
  });

  test('the lack of an account', async () => {
    expect((await report(lab, { env: { DJ_USER: '' } })).Database).toMatch(
      /^warning: .* answers, .* → Run again with --user/,
    );
  });

  test('a worker account with the wrong password', async () => {
    const settings = { runs: { workerAccount: { user: lab.owner.user, passwordFile: 'password' } } };
    writeFileSync(path.join(lab.folder, 'password'), 'mistyped');
    expect((await report(lab, { settings }))['Worker account']).toMatch(
      /^problem: .* → Correct runs\.workerAccount/,
    );
    writeFileSync(path.join(lab.folder, 'password'), lab.owner.password);
    expect((await report(lab, { settings }))['Worker account']).toMatch(/^ok: .* may populate 1 table/);
  });

  test('a store that is not mounted', async () => {
    const env = { DJ_STORES: JSON.stringify({ raw: { protocol: 'file', location: 'gone' } }) };
    expect((await report(lab, { env }))['Store raw']).toMatch(/^problem: .*ENOENT.* → Mount .*gone/);
  });

  test('an S3 store that does not answer', async () => {
    const raw = {
      protocol: 's3',
      endpoint: `127.0.0.1:${await freePort()}`,
      bucket: 'b',
      location: 'l',
      access_key: 'k',
      secret_key: 'hush',
    };
    const found = (await report(lab, { env: { DJ_STORES: JSON.stringify({ raw }) } }))['Store raw'];
    expect(found).toMatch(/^problem: .*ECONNREFUSED.* → Check the endpoint/);
    expect(found).not.toContain('hush');
  });

  test.each([
    [{ python: './nowhere' }, 'Python', /^problem: .*cannot be run.* → Give the full path/],
    [
      { python: './bare-python' },
      'Python',
      /^problem: .*cannot import DataJoint.* → .*pip install datajoint/,
    ],
    [{ cwd: 'nowhere' }, 'Python', /^problem: There is no folder/],
    [{ modules: ['pipelin'] }, 'Modules', /^problem: Python does not find pipelin .* → Correct the name/],
    [{ modules: ['broken'] }, 'Modules', /^problem: .*not_installed_anywhere.* → .*import broken/],
    [
      { modules: [], command: ['not-a-program'], tables: ['a.*'] },
      'Command',
      /^problem: not-a-program was not found/,
    ],
  ])('a pipeline with %j', async (changes, subject, expected) => {
    expect((await withPipeline(changes))[subject]).toMatch(expected);
  });

  test('Slurm that is not installed', async () => {
    vi.stubEnv('PATH', lab.folder);
    const found = await withPipeline({ python: './nowhere', slurm: {} }).finally(vi.unstubAllEnvs);
    expect(found.Slurm).toMatch(/^problem: sbatch, squeue, scancel, sinfo not found\. → /);
  });
});
