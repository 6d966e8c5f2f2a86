import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import type { Context } from '@/lib/catalog/context';
import { checkSlurm } from '@/lib/cli/doctor/slurm';
import { getConfig } from '@/lib/config/config';
import { isAlive } from '@/lib/servers/process';
import { declareJobsPipeline, type JobsPipeline } from '@/testing/fixtures/jobs-pipeline';
import { eventually, finished, runToEnd, statusNow } from '@/testing/fixtures/runs';
import { openLab, targets, type Lab } from '@/testing/lab';
import { startSlurm } from '@/testing/slurm';
import { readRunLog } from '../runs/run-log';
import { cancelRun, getRun, startRun } from '../runs/runs';

let slurm: Awaited<ReturnType<typeof startSlurm>>;
let lab: Lab;
let pipe: JobsPipeline;
let context: Context;

const configure = (settings: object) =>
  pipe.configure({ pipelines: [{ ...pipe.pipeline, slurm: settings }], runs: { slurmPollSeconds: 0.5 } });
const jobOf = async (id: string) => (await getRun(context, id)).steps[0]!.slurmJob!;

beforeAll(async () => {
  slurm = await startSlurm();
  vi.stubEnv('SLURM_CONF', slurm.conf);
  // As a login profile might set them. Neither may hide a job from us.
  vi.stubEnv('SQUEUE_NAMES', 'another');
  vi.stubEnv('SCANCEL_STATE', 'SUSPENDED');
  lab = await openLab(targets.find(({ name }) => name === 'mariadb-modern') ?? targets[0]!);
  pipe = await declareJobsPipeline(lab);
  await pipe.reset();
  context = await lab.context();
});
afterEach(() => pipe.reset());
afterAll(async () => {
  await slurm?.stop();
  await lab?.close();
});

test("a run is an array job with its table's resources, and its logs are followed", async () => {
  configure({
    memory: '200M',
    time: '10',
    tables: { [pipe.table('Trace')]: { partition: 'long', memory: '500M', gpus: 1 } },
  });
  expect(await checkSlurm(getConfig().pipelines)).toMatchObject([{ status: 'ok' }]);
  pipe.flag('hold-Trace', 'chatter-Trace');
  const { id } = await startRun(context, { table: pipe.table('Trace'), workers: 2, downstream: true });
  await eventually(() => expect(pipe.calls()).toHaveLength(2));

  const job = await jobOf(id);
  const queue = await slurm.command(
    'squeue',
    '--noheader',
    '--array',
    `--jobs=${job}`,
    '--format=%K %T %P %m %l %b',
  );
  expect(queue.trim().split('\n').sort()).toEqual(
    [0, 1].map((task) => expect.stringMatching(`^${task} RUNNING long 500M 10:00 .*gpu:1$`)),
  );
  const submitted =
    (await slurm.command('scontrol', 'show', 'job', job)) +
    (await slurm.command('scontrol', 'write', 'batch_script', job, '-'));
  expect(submitted).toContain('launch.sh');
  expect(submitted).not.toContain(lab.owner.password);
  await eventually(async () => {
    const { chunks } = await readRunLog(context, id);
    expect(chunks.filter(({ text }) => text.includes('the password is ***'))).toHaveLength(2);
  });

  pipe.unflag('hold-Trace');
  expect(await finished(context, id)).toMatchObject({
    status: 'succeeded',
    steps: [{ made: 6 }, { made: 12 }],
  });
  expect(new Set(pipe.calls()).size).toBe(pipe.calls().length);
});

test('a cancel ends running and waiting tasks, and frees their reservations', async () => {
  configure({ cpus: 4 });
  pipe.flag('hold-Trace');
  const { id } = await startRun(context, { table: pipe.table('Trace'), workers: 3 });
  await eventually(() => expect(pipe.calls()).toHaveLength(1));
  await eventually(async () =>
    expect((await getRun(context, id)).steps[0]!.reason).toMatch(/^Waiting in Slurm's queue/),
  );
  await cancelRun(context, id);

  expect(await finished(context, id)).toMatchObject({ status: 'cancelled', reason: null });
  expect(await slurm.command('squeue', '--noheader')).toBe('');
  expect(pipe.workerPids().filter(isAlive)).toEqual([]);
  expect((await statusNow(context)).Trace).toMatchObject({ done: 0, reserved: 0, errors: 0 });
});

test('a job that is ended from outside fails the run with what Slurm says', async () => {
  configure({});
  pipe.flag('hold-Trace');
  const { id } = await startRun(context, { table: pipe.table('Trace') });
  await eventually(() => expect(pipe.calls()).toHaveLength(1));
  await slurm.command('scancel', await jobOf(id));
  expect(await finished(context, id)).toMatchObject({
    status: 'failed',
    reason: expect.stringContaining('Slurm reports CANCELLED'),
  });
});

test("a refused submission fails the run with sbatch's words", async () => {
  configure({ partition: 'nowhere' });
  expect(await checkSlurm(getConfig().pipelines)).toMatchObject([{ status: 'problem' }]);
  expect(await runToEnd(context, { table: pipe.table('Trace') })).toMatchObject({
    status: 'failed',
    reason: expect.stringMatching(/sbatch failed.*invalid partition/is),
  });
});
