import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { declareJobsPipeline, type JobsPipeline } from '@/testing/fixtures/jobs-pipeline';
import { finished } from '@/testing/fixtures/runs';
import { openLab, targets, type Lab } from '@/testing/lab';
import { listRuns } from './runs/runs';
import { runFolder } from './runs/store';
import { listSchedules, runSchedules, workerContext } from './schedules';
import { forgetOldRecords } from './services';
import { changeJobs } from './tables/job-actions';
import { announce } from './webhook';

const minuteMs = 60_000;
let lab: Lab;
let pipe: JobsPipeline;
let worker: string;
let answer = 200;
const posts: string[] = [];
const slack = createServer(async (request, response) => {
  const { text } = (await json(request)) as { text: string };
  if (answer === 200) posts.push(text);
  response.writeHead(answer).end();
});

beforeAll(async () => {
  lab = await openLab(targets.find(({ name }) => name === 'mysql-modern') ?? targets[0]!);
  pipe = await declareJobsPipeline(lab);
  await once(slack.listen(0, '127.0.0.1'), 'listening');
  const account = await lab.account({ [pipe.schema]: ['all'] });
  worker = account.user;
  const passwordFile = path.join(lab.folder, 'worker-password');
  writeFileSync(passwordFile, `${account.password}\n`);
  lab.configure({ web: { publicUrl: 'https://pipedeck.example' } });
  pipe.configure({
    runs: {
      workerAccount: { user: worker, passwordFile },
      schedules: [
        { name: 'Fits <!channel>', tables: [pipe.table('Fit')], where: 'visit = 1', everyMinutes: 10 },
      ],
      webhook: { url: `http://127.0.0.1:${(slack.address() as AddressInfo).port}/hook` },
    },
  });
});
afterAll(async () => {
  slack.close();
  await lab.close();
});

test('ignoring before any populate has DataJoint declare the job table', async () => {
  expect(
    await changeJobs(await lab.context(), {
      action: 'ignore',
      table: pipe.table('Trace'),
      where: "subject = 'c'",
    }),
  ).toEqual({ changed: 2 });
});

test('a schedule runs as the worker account when it is due and keys wait, and not otherwise', async () => {
  const context = await lab.context();
  const runs = async () => (await listRuns(context)).runs;
  pipe.flag('fail-Trace-b');
  const start = Date.now();
  await runSchedules(start);
  await runSchedules(start + 11 * minuteMs);
  const [run, ...others] = await runs();
  expect(others).toEqual([]);
  expect(await finished(context, run!.id)).toMatchObject({
    runAs: worker,
    steps: [{ made: 1, failed: 1 }, { made: 2 }],
  });
  expect(await lab.sql(`SELECT made_by FROM ${pipe.schema}._trace`)).toEqual([{ made_by: worker }]);

  await runSchedules(start + 12 * minuteMs);
  expect(await runs()).toHaveLength(1);
  expect(listSchedules(context)).toMatchObject([
    { checkedAt: new Date(start + 12 * minuteMs).toISOString(), problem: null },
  ]);
  await lab.python('pipe.Method.insert1(("new",))');
  await runSchedules(start + 13 * minuteMs);
  expect(await runs()).toHaveLength(1);
  await runSchedules(start + 23 * minuteMs);
  expect(await finished(context, (await runs())[0]!.id)).toMatchObject({
    status: 'succeeded',
    steps: [{ workers: 0 }, { made: 1 }],
  });
});

test('the webhook hears of each run and error once, also when it was down at first', async () => {
  answer = 500;
  await expect(announce(workerContext)).rejects.toThrow('answered 500');
  answer = 200;
  await announce(workerContext);
  await announce(workerContext);
  expect(posts).toEqual([
    expect.stringMatching(
      /^<https:\/\/pipedeck.example\/runs\/\w+\|Schedule Fits &lt;!channel&gt;> failed: 3 keys made. Trace: 1 key failed.\n.* succeeded: 1 key made.$/,
    ),
    expect.stringMatching(/^1 new error in <.*\|.*Trace>: OSError: \/raw\/b.dat is truncated$/),
  ]);
  await lab.python('pipe.Trace.populate({"subject": "b"}, reserve_jobs=True, suppress_errors=True)');
  await announce(workerContext);
  expect(posts.slice(2)).toEqual([expect.stringMatching(/^1 new error/)]);
});

test('old runs go, with their files', async () => {
  const context = await lab.context();
  const { id } = (await listRuns(context)).runs[0]!;
  await forgetOldRecords();
  expect(existsSync(runFolder(id))).toBe(true);
  await forgetOldRecords(Date.now() + 91 * 24 * 60 * minuteMs);
  expect([existsSync(runFolder(id)), (await listRuns(context)).runs]).toEqual([false, []]);
});
