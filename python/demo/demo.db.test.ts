import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Account } from '@/lib/db/types';
import { connectDirectly } from '@/lib/servers/direct-connection';
import { run } from '@/lib/servers/process';
import { pythonEnvironment } from '@/lib/servers/python-environment';
import { dataJointEnvironment, type PrivateServer } from '@/lib/servers/server';
import { startInterpreter } from '@/testing/interpreter';
import { discardServer, startTestServer } from '@/testing/servers';
import { targets } from '@/testing/targets';

const pythonFolder = path.dirname(import.meta.dirname);

const preamble = `
from demo import behavior, colony, ephys, opto, support
support.seconds_per_key = 0

def allowed(action):
    try:
        action()
        return True
    except dj.errors.AccessError:
        return False

def enter(name):
    colony.Subject.insert1(dict(subject_id=name, sex="F", line="WT", date_of_birth="2025-01-01"))
    behavior.Session.insert1(dict(subject_id=name, session_id=1, task="full"))

def forge(name):
    row = dict(subject_id=name, ages=1, weights=1, weekly_gain=1)
    colony.GrowthCurve.insert1(row, allow_direct_insert=True)
`;

// The demo's schemas and accounts have fixed names, so it needs a server to itself.
describe.each(targets.filter(({ generation, engine }) => generation === 'modern' && engine !== 'mysql'))(
  'the demo pipeline on $name',
  ({ engine }) => {
    let server: PrivateServer;
    let python: string;
    let folder: string;
    let accounts: Account[];

    const seed = (into: string) =>
      run(python, ['-m', 'demo.seed'], {
        cwd: pythonFolder,
        env: {
          ...process.env,
          ...dataJointEnvironment(server.settings, server.admin),
          PIPEDECK_DEMO_DIR: into,
        },
      });

    const accountOf = (user: string): Account => ({
      user,
      password: accounts.find((account) => account.user === user)!.password,
    });

    async function as(user: string, code: string) {
      const env = { ...dataJointEnvironment(server.settings, accountOf(user)), PYTHONPATH: pythonFolder };
      const interpreter = startInterpreter(python, folder, env);
      try {
        await interpreter.run(preamble, {});
        return await interpreter.run(code, {});
      } finally {
        await interpreter.close();
      }
    }

    beforeAll(async () => {
      folder = mkdtempSync(path.join(tmpdir(), 'pipedeck-demo-'));
      python = await pythonEnvironment('modern');
      server = await startTestServer(engine);
      await seed(folder);
      ({ accounts } = JSON.parse(readFileSync(path.join(folder, 'demo.json'), 'utf8')));
    });
    afterAll(async () => {
      if (server) await discardServer(server);
      rmSync(folder, { recursive: true, force: true });
    });

    test('some work is done, some waits and some has failed', async () => {
      const seen = await as(
        'operator',
        `
        good = ephys.Recording & (colony.Subject & dict(sex="F", line="PV")).proj() & dict(quality="good")
        result = dict(
            unsorted=[(key["subject_id"], key["session_id"]) for key in (good - ephys.Sorting.proj()).keys(order_by="KEY")],
            progress=ephys.LFP().progress(),
            errors=sorted(ephys.LFP.jobs.errors.to_arrays("error_message")),
            many_trials=len(behavior.TrialSet.Trial()) > 30_000,
        )`,
      );
      expect(seen).toEqual({
        unsorted: [
          ['M001', 5],
          ['M003', 5],
          ['M006', 5],
        ],
        progress: [9, 48],
        errors: ['M002', 'M011', 'M018'].map((name) => expect.stringMatching(`${name}/.* is truncated`)),
        many_trials: true,
      });
    });

    test('the viewer reads, and writes nothing', async () => {
      const viewer = await connectDirectly(server.settings, accountOf('viewer'));
      try {
        expect(await viewer.query('SELECT subject_id FROM colony.subject')).toHaveLength(40);
        for (const write of [
          "INSERT INTO colony.cage (cage, rack) VALUES ('V1', 'A')",
          "UPDATE colony.cage SET rack = 'Z'",
          'DELETE FROM colony.weighing',
        ])
          await expect(viewer.query(write)).rejects.toThrow(/denied/);
      } finally {
        await viewer.close();
      }
    });

    test('the curator enters and deletes, and the operator populates', async () => {
      const curator = `
        result = [
            allowed(lambda: enter("N1")),
            allowed(lambda: forge("B001")),
            (behavior.Session & dict(subject_id="M013")).delete(prompt=False, part_integrity="cascade"),
        ]`;
      expect(await as('curator', curator)).toEqual([true, false, 5]);
      const operator = `
        new = [table.populate(dict(subject_id="N1"), reserve_jobs=True)
               for table in (behavior.TrialSet, behavior.Performance, behavior.Pupil)]
        waiting = [table.populate(reserve_jobs=True, max_calls=1)
                   for table in (ephys.LFP, ephys.Sorting, opto.Histology, opto.Tagging)]
        result = [[outcome["success_count"] for outcome in new + waiting], allowed(lambda: enter("O1"))]`;
      expect(await as('operator', operator)).toEqual([[1, 1, 1, 1, 1, 1, 1], false]);
    });

    test('the admin does both, and sees the connections of others', async () => {
      const admin = `
        enter("A1")
        result = behavior.TrialSet.populate(dict(subject_id="A1"), reserve_jobs=True)["success_count"]`;
      expect(await as('admin', admin)).toBe(1);

      const viewer = await connectDirectly(server.settings, accountOf('viewer'));
      const watcher = await connectDirectly(server.settings, accountOf('admin'));
      const sessions =
        engine === 'postgres'
          ? "SELECT 1 FROM pg_stat_activity WHERE usename = 'viewer' AND state IS NOT NULL"
          : "SELECT 1 FROM information_schema.processlist WHERE user = 'viewer'";
      const seen = await watcher
        .query(sessions)
        .finally(() => Promise.all([viewer.close(), watcher.close()]));
      expect(seen).toHaveLength(1);
    });

    test('seeding refuses a server whose schemas it did not make', async () => {
      await expect(seed(path.join(folder, 'elsewhere'))).rejects.toThrow('The demo needs an empty server');
    });
  },
);
