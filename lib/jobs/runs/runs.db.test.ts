import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import type { Context } from '@/lib/catalog/context';
import { getConfig } from '@/lib/config/config';
import { commandLineOf, isAlive } from '@/lib/servers/process';
import { declareJobsPipeline, type JobsPipeline } from '@/testing/fixtures/jobs-pipeline';
import { eventually, finished, runToEnd, statusNow } from '@/testing/fixtures/runs';
import { openLab, targets, type Lab } from '@/testing/lab';
import { changeJobs } from '../tables/job-actions';
import { listJobs } from '../tables/list-jobs';
import { planRun } from './plan';
import { readRunLog } from './run-log';
import { cancelRun, getRun, listRuns, startRun } from './runs';
import { superviseRuns } from './supervisor';
import { runRequest } from './types';

// Each worker is a Python process, so only what depends on the generation or the server is tried more than once.
const chosen = targets.filter(({ name }) => ['mariadb-legacy', 'postgres-modern'].includes(name));
const labs = chosen.length > 0 ? chosen : targets.slice(0, 1);

const filesBelow = (folder: string) =>
  readdirSync(folder, { recursive: true })
    .map((name) => path.join(folder, String(name)))
    .filter((file) => statSync(file).isFile());

describe.each(labs)('runs on $name', (target) => {
  const first = target === labs[0];
  let lab: Lab;
  let pipe: JobsPipeline;
  let context: Context;
  const called = (count: number) => eventually(() => expect(pipe.calls()).toHaveLength(count));
  const logOf = async (id: string) => (await readRunLog(context, id)).chunks.map(({ text }) => text).join('');
  const filesWithPassword = () =>
    filesBelow(getConfig().stateDir).filter((file) => readFileSync(file).includes(lab.owner.password));

  beforeAll(async () => {
    lab = await openLab(target);
    pipe = await declareJobsPipeline(lab);
    await pipe.reset();
    pipe.configure();
    context = await lab.context();
  });
  afterEach(async () => {
    await pipe.reset();
    pipe.configure();
  });
  afterAll(() => lab.close());

  test('our workers and an outside one compute every key exactly once, and no password is left anywhere', async () => {
    pipe.flag('hold-Pair', 'chatter-Pair');
    const { id } = await startRun(context, { table: pipe.table('Pair'), workers: 2 });
    const outside = lab.python('result = pipe.Pair.populate(reserve_jobs=True)["success_count"]');
    await called(3);
    for (const pid of pipe.workerPids()) expect(commandLineOf(pid)).not.toContain(lab.owner.password);
    await eventually(async () => expect(await logOf(id)).toContain('the password is *** and so on'));
    expect(filesWithPassword()).toEqual([]);
    pipe.unflag('hold-Pair');

    const run = await finished(context, id);
    expect(run).toMatchObject({
      status: 'succeeded',
      user: lab.owner.user,
      steps: [{ made: 9 - (await outside), workers: 2 }],
    });
    expect(pipe.calls()).toEqual(
      [...'abc'].flatMap((post) => [...'abc'].map((pre) => `Pair ${post} ${pre}`)),
    );
    expect((await statusNow(context)).Pair).toMatchObject({ done: 9, remaining: 0, reserved: 0 });
    expect(readdirSync(path.join(getConfig().stateDir, 'run-keys'))).toEqual([]);
  });

  test('upstream comes first, only for the restriction, and a failed key stops no other', async () => {
    pipe.flag('fail-Trace-b');
    const request = {
      table: pipe.table('Fit'),
      where: `visit = 1 and method = 'fast' and has ${pipe.table('Subject')}(sex = 'F')`,
      upstream: true,
    };
    expect((await planRun(context, runRequest.parse(request))).steps).toMatchObject([
      { className: 'Trace', keys: 2 },
      { className: 'Fit', keys: 0 },
    ]);
    const run = await runToEnd(context, request);
    expect(run).toMatchObject({
      status: 'failed',
      reason: 'Trace: 1 key failed.',
      steps: [
        { made: 1, failed: 1 },
        { status: 'succeeded', made: 1 },
      ],
    });
    expect(pipe.calls()).toEqual(['Fit fast a 1', 'Trace a 1', 'Trace b 1']);
    expect(await logOf(run.id)).toMatch(/Failed subject=b, visit=1\nTraceback.*truncated/s);
  });

  test('a key for which make() inserts nothing is not said to be made', async () => {
    pipe.flag('silent-Spikes-b');
    const run = await runToEnd(context, { table: pipe.table('Spikes'), where: 'visit = 1' });
    expect(run).toMatchObject({ status: 'succeeded', steps: [{ planned: 3, made: 2, empty: 1 }] });
    expect(await logOf(run.id)).toContain('No row was inserted for subject=b, visit=1');
    const { runs } = await listRuns(context, { table: pipe.table('Spikes') });
    expect(runs.map(({ id }) => id)).toEqual([run.id]);
  });

  test('a cancel stops every process and frees only the reservations of its run', async () => {
    pipe.flag('hold-Trace', 'spawn-Trace-a');
    const outside = lab.python('pipe.Trace.populate({"subject": "c", "visit": 1}, reserve_jobs=True)');
    await called(1);
    const [outsider] = pipe.workerPids();
    const { id } = await startRun(context, {
      table: pipe.table('Trace'),
      where: "subject = 'a'",
      downstream: true,
    });
    await called(2);
    await cancelRun(context, id);

    expect(await finished(context, id)).toMatchObject({
      status: 'cancelled',
      reason: null,
      steps: [{ status: 'cancelled', failed: 0 }, { status: 'cancelled' }],
    });
    expect(pipe.childPids()).toHaveLength(1);
    expect([...pipe.workerPids(), ...pipe.childPids()].filter(isAlive)).toEqual([outsider]);
    const jobs = (await listJobs(context)).jobs.filter(({ status }) => status !== 'pending');
    expect(jobs).toMatchObject([{ status: 'reserved', pid: outsider, connection: 'alive' }]);
    pipe.unflag('hold-Trace');
    await outside;
    await expect(cancelRun(context, id)).rejects.toMatchObject({ code: 'conflict' });
  });

  if (first)
    test('a killed worker fails the run, and its key is flagged until it is released', async () => {
      pipe.flag('hold-Trace');
      const { id } = await startRun(context, { table: pipe.table('Trace'), workers: 2, downstream: true });
      await called(2);
      process.kill(pipe.workerPids()[0]!, 'SIGKILL');
      await eventually(async () =>
        expect((await getRun(context, id)).steps[0]).toMatchObject({
          status: 'running',
          reason: expect.stringMatching(/killed by SIGKILL.*The other workers go on/),
        }),
      );
      pipe.unflag('hold-Trace');
      expect(await finished(context, id)).toMatchObject({
        status: 'failed',
        reason: expect.stringMatching(/Worker [12] was killed by SIGKILL/),
        steps: [{ status: 'failed', made: 5 }, { status: 'skipped' }],
      });
      await eventually(async () =>
        expect((await statusNow(context)).Trace).toMatchObject({ reserved: 1, abandoned: 1 }),
      );
      expect(await changeJobs(context, { action: 'release', table: pipe.table('Trace'), where: '' })).toEqual(
        { changed: 1 },
      );
    });

  if (first)
    test('the maximum of calls holds for all workers together, within a custom key source', async () => {
      const run = await runToEnd(context, {
        table: pipe.table('Cycle'),
        where: 'visit = 2 or subject != "a"',
        maxCalls: 2,
        workers: 2,
      });
      expect(run).toMatchObject({ status: 'succeeded', steps: [{ planned: 2, made: 2 }] });
      expect(pipe.calls()).toEqual(['Cycle a 2', 'Cycle b 1']);
    });

  if (first)
    test('code that cannot be loaded fails the run with the reason', async () => {
      writeFileSync(path.join(lab.folder, 'broken.py'), 'import spike_sorter_9000');
      pipe.configure({ pipelines: [{ ...pipe.pipeline, modules: ['broken'] }] });
      expect(await runToEnd(context, { table: pipe.table('Trace') })).toMatchObject({
        status: 'failed',
        reason: "ModuleNotFoundError: No module named 'spike_sorter_9000'",
      });
      pipe.configure({ pipelines: [{ ...pipe.pipeline, python: path.join(lab.folder, 'no-python') }] });
      expect(await runToEnd(context, { table: pipe.table('Trace') })).toMatchObject({
        status: 'failed',
        reason: expect.stringMatching(/exit status 127.*no-python/),
      });
    });

  if (first)
    test('what may not be run is refused, and a run is hidden from who cannot read its table', async () => {
      const table = pipe.table('Trace');
      const refusal = (request: object, as = context) =>
        startRun(as, { table, ...request }).then(
          () => null,
          ({ code, message }) => `${code}: ${message}`,
        );
      const viewer = await lab.context(await lab.account({ [pipe.schema]: ['select'] }));
      expect(await refusal({}, viewer)).toMatch(/^forbidden/);
      expect(await refusal({ table: pipe.table('Subject') })).toMatch(
        /^bad_request.*not an imported or computed/,
      );
      expect(await refusal({ where: "made_by = 'x'" })).toMatch(
        /^bad_restriction: made_by has no value until/,
      );
      expect(await refusal({ where: "subject = 'a'; __import__('os')" })).toMatch(/^bad_restriction/);
      expect(await refusal({ workers: 17 })).toMatch(/at most 16 workers/);

      const { id, steps } = await runToEnd(context, { table, where: `subject = "'); drop table x; --"` });
      expect(steps).toMatchObject([{ planned: 0, made: 0 }]);
      expect(await getRun(viewer, id)).toMatchObject({ canControl: false });
      await expect(cancelRun(viewer, id)).rejects.toMatchObject({ code: 'forbidden' });
      const stranger = await lab.context(await lab.account({ [`${pipe.schema}.subject`]: ['select'] }));
      await expect(readRunLog(stranger, id)).rejects.toMatchObject({ code: 'not_found' });
      expect((await listRuns(stranger)).runs).toEqual([]);

      writeFileSync(path.join(lab.folder, 'borrower.py'), 'from pipe_code import Trace');
      pipe.configure({ pipelines: [{ ...pipe.pipeline, modules: ['borrower'] }] });
      expect(await refusal({})).toMatch(/^not_configured: No module/);
    });

  if (first)
    test('running and queued runs are found again after the server is killed', async () => {
      pipe.configure({ runs: { maxConcurrent: 1 } });
      pipe.flag('hold-Trace');
      const script = path.join(lab.folder, 'server.mts');
      const from = (file: string) => JSON.stringify(path.resolve(file));
      writeFileSync(
        script,
        `import { openContext } from ${from('lib/auth/open.ts')};
       import { setConfig } from ${from('lib/config/config.ts')};
       import { startRun } from ${from('lib/jobs/runs/runs.ts')};
       setConfig(${JSON.stringify(getConfig())});
       const context = await openContext(${JSON.stringify(lab.owner)});
       await startRun(context, { table: '${pipe.table('Trace')}', where: "subject = 'a'", downstream: true });
       await startRun(context, { table: '${pipe.table('Spikes')}', maxCalls: 1 });
       setInterval(() => {}, 1000);`,
      );
      const server = spawn(process.execPath, ['--import', 'tsx', script], { stdio: 'inherit' });
      await called(1).finally(() => server.kill('SIGKILL'));
      await once(server, 'exit');
      const [queued, running] = (await listRuns(context, { active: true })).runs;
      expect([queued!.status, running!.status]).toEqual(['queued', 'running']);
      expect(filesWithPassword()).toEqual([]);

      superviseRuns();
      pipe.unflag('hold-Trace');
      expect(await finished(context, running!.id)).toMatchObject({
        status: 'succeeded',
        steps: [{ made: 2 }, { made: 4 }],
      });
      expect(await finished(context, queued!.id)).toMatchObject({
        status: 'succeeded',
        steps: [{ made: 1 }],
      });
      expect(new Set(pipe.calls()).size).toBe(pipe.calls().length);
    });

  if (first)
    test('a command gets its keys in a file, and is followed through the database', async () => {
      const code =
        'import json, sys, pipe_code; getattr(pipe_code, sys.argv[1]).populate(json.load(open(sys.argv[2])), reserve_jobs=True, suppress_errors=True)';
      pipe.configure({
        pipelines: [
          {
            cwd: lab.folder,
            command: [lab.pythonPath, '-c', code, '{class}', '{keys}'],
            tables: [pipe.table('*')],
          },
        ],
      });
      pipe.flag('fail-Trace-b', 'hold-Trace-c');
      const run = await runToEnd(context, {
        table: pipe.table('Trace'),
        where: "subject != 'c' and visit = 1",
      });
      expect(run).toMatchObject({
        status: 'failed',
        reason: '1 key failed.',
        steps: [{ made: 1, failed: 1 }],
      });

      const { id } = await startRun(context, { table: pipe.table('Trace'), where: "subject = 'c'" });
      await called(3);
      await cancelRun(context, id);
      expect((await finished(context, id)).status).toBe('cancelled');
      expect((await statusNow(context)).Trace).toMatchObject({ done: 1, reserved: 0, errors: 1 });
    });

  if (target.generation === 'modern')
    test('a restricted run leaves the old jobs of other keys alone', async () => {
      await lab.python(`
      pipe.Spikes.jobs.refresh()
      pipe.Spikes.jobs.insert1({"subject": "gone", "visit": 1, "status": "pending", "priority": 5})
    `);
      await lab.sql(
        `UPDATE ${pipe.schema}.${target.engine === 'postgres' ? '"~~spikes"' : '`~~spikes`'} SET created_time = '2020-01-01'`,
      );
      await runToEnd(context, { table: pipe.table('Spikes'), where: "subject = 'a'" });
      expect((await listJobs(context, { status: 'pending' })).jobs).toHaveLength(5);
    });
});
