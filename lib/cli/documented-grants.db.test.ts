import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run } from '@/lib/servers/process';
import { dataJointEnvironment } from '@/lib/servers/server';
import { openLab, targets } from '@/testing/lab';

const [forMysql, forPostgres] = [
  ...readFileSync('docs/deploy.md', 'utf8').matchAll(/```sql\n([^]*?)```/g),
].map(([, text]) => text);

test.each(targets)('the grants in the docs give each role what it needs on $name', async (target) => {
  const lab = await openLab(target);
  onTestFinished(lab.close);
  const schema = lab.schema('ephys');
  writeFileSync(
    path.join(lab.folder, 'ephys.py'),
    `
import datajoint as dj
schema = dj.Schema('${schema}')

@schema
class Probe(dj.Manual):
    definition = "probe : int"

@schema
class Noise(dj.Computed):
    definition = "-> Probe"
    def make(self, key):
        self.insert1(key)
`,
  );
  await lab.python('import ephys; ephys.Probe.insert1((1,))');

  // The lab removes only accounts that it made, so it makes them, and the docs' statements make them again.
  const users = {
    viewer: (await lab.account()).user,
    curator: (await lab.account()).user,
    operator: (await lab.account()).user,
  };
  await lab.sql(`DROP USER ${Object.values(users).join(', ')}`);
  await lab.sql(
    (target.engine === 'postgres' ? forPostgres : forMysql)
      .replace(/lab\\?_/g, lab.schema(''))
      .replaceAll('pipeline_owner', lab.owner.user)
      .replace(/viewer|curator|operator/g, (role) => users[role]),
  );
  const account = (role) => ({ user: users[role], password: 'choose-a-password' });

  await run(lab.pythonPath, ['-c', 'import ephys; ephys.Noise.populate(reserve_jobs=True)'], {
    cwd: lab.folder,
    env: { ...process.env, ...dataJointEnvironment(lab.server, account('operator')) },
  });
  expect(await lab.python('result = len(ephys.Noise())')).toBe(1);

  const viewer = (await lab.context(account('viewer'))).catalog;
  expect(viewer.tables[`${schema}.probe`].can).toEqual({
    select: true,
    insert: false,
    update: false,
    delete: false,
  });
  const jobs = viewer.schemas.find(({ name }) => name === schema).hiddenTables[
    target.generation === 'legacy' ? '~jobs' : '~~noise'
  ];
  expect(jobs.can.select).toBe(true);
  const curator = (await lab.context(account('curator'))).catalog;
  expect(curator.tables[`${schema}.probe`].can).toEqual({
    select: true,
    insert: true,
    update: true,
    delete: true,
  });
});
