import type { Page } from '@playwright/test';
import { isAlive } from '@/lib/servers/process';
import { declareJobsPipeline, type JobsPipeline } from '@/testing/fixtures/jobs-pipeline';
import type { Lab } from '@/testing/lab';
import { serveBuild, type Served } from '@/testing/serve';
import { openDemoLab } from './support/demo';
import { expect, expectAccessible, signIn, test } from './support/test';

// The demo walk populates with DataJoint 2, so these use the generation before it.
let lab: Lab;
let pipe: JobsPipeline;
let served: Served;

/** Long enough for Python to start on a busy machine. */
const patiently = expect.configure({ timeout: 60_000 });
const serve = (options = {}) => serveBuild(lab, { settings: { pipelines: [pipe.pipeline] }, ...options });

test.beforeAll(async () => {
  lab = await openDemoLab({ generation: 'legacy' });
  pipe = await declareJobsPipeline(lab);
  await pipe.reset();
  served = await serve();
});
test.beforeEach(async ({ page }) => {
  test.slow();
  await signIn(page, lab.owner, served.url);
});
test.afterEach(() => pipe.reset());
test.afterAll(async () => {
  await served?.stop();
  await lab?.close();
});

const heading = (page: Page) => page.getByRole('heading', { level: 1 });
const attention = (page: Page) => page.getByRole('region', { name: 'Needs attention' });
const traceRow = (page: Page) => page.getByRole('listitem', { name: pipe.table('Trace') });
const called = (count: number) => patiently.poll(() => pipe.calls()).toHaveLength(count);

async function populateTrace(page: Page, keys: string, parameters = '') {
  await page.goto(`${served.url}/tables/${pipe.schema}/Trace/populate${parameters}`);
  const start = page.getByRole('button', { name: `Populate ${keys}` });
  await patiently(start).toBeEnabled();
  await start.click();
  await expect(page).toHaveURL(/\/runs\/\w+$/);
}

test('a killed worker fails its run, and its key is shown as abandoned until it is released', async ({
  page,
}) => {
  pipe.flag('hold-Trace-b');
  await populateTrace(page, '6 keys');
  await called(3);
  await expect(page.getByRole('link', { name: '2 of 6 made' })).toBeVisible();
  process.kill(pipe.workerPids()[0]!, 'SIGKILL');
  await expect(heading(page)).toContainText('Failed');
  await expect(page.getByRole('main').getByRole('alert')).toContainText(
    /Worker 1 was killed by SIGKILL.*2 keys made/,
  );

  await signIn(page, await lab.account({ [pipe.schema]: ['select'] }), served.url);
  await page.goto(served.url);
  await expect(page.getByRole('region', { name: 'Workers' })).toContainText('worker unknown');
  await expect(traceRow(page)).toContainText('1 reserved');
  await expect(page.getByRole('main')).not.toContainText(/being computed|1 abandoned/);

  await signIn(page, lab.owner, served.url);
  await page.goto(served.url);
  await expect(attention(page)).toContainText(/1 abandoned.*Trace.*b · 1/);
  await expect(traceRow(page)).toContainText(/2 of 6.*1 abandoned.*3 waiting/);
  await attention(page).getByRole('button', { name: 'Release' }).click();
  await expect(attention(page)).toContainText('No failed or abandoned jobs');
  await expect(traceRow(page)).toContainText(/2 of 6.*4 waiting/);
});

test('a cancelled run keeps what it made, and leaves no process or reservation', async ({ page }) => {
  pipe.flag('hold-Trace-b');
  await populateTrace(page, '6 keys');
  await called(3);
  await page.getByRole('button', { name: 'Cancel run' }).click();
  await page.getByRole('button', { name: 'Stop the workers' }).click();
  await expect(heading(page)).toContainText('Cancelled');
  await expect(page.getByRole('main')).toContainText(new RegExp(`Cancelled by ${lab.owner.user}2 keys made`));
  expect(pipe.workerPids().filter(isAlive)).toEqual([]);

  await page.getByRole('link', { name: 'Run again' }).click();
  await expect(page.getByRole('button', { name: 'Populate 4 keys' })).toBeEnabled();
  await expect(page.getByRole('group', { name: 'Overall progress' }).getByRole('listitem')).toHaveText([
    /Done\s*2/,
    /Running\s*0/,
    /Waiting\s*4/,
    /Failed\s*0/,
    /Abandoned\s*0/,
    /Ignored\s*0/,
  ]);
});

test('a run outlives a killed server, and its open page says when it is behind', async ({
  page,
  allowConsole,
}) => {
  allowConsole(/net::ERR_/);
  pipe.flag('hold-Trace-b', 'hold-Trace-c');
  await populateTrace(page, '6 keys');
  await patiently(page.getByRole('link', { name: '2 of 6 made' })).toBeVisible();
  process.kill(served.pid, 'SIGKILL');
  await served.ended;
  const behind = page.getByText('This page is not up to date');
  await expect(behind).toBeVisible();

  pipe.unflag('hold-Trace-b');
  await called(5);
  served = await serve({ stateDir: served.stateDir, port: Number(new URL(served.url).port) });
  await expect(page.getByRole('link', { name: '4 of 6 made' })).toBeVisible();
  await expect(behind).toBeHidden();
  await expect(heading(page)).toContainText('Running');

  pipe.unflag('hold-Trace-c');
  await expect(heading(page)).toContainText('Succeeded');
  await expect(page.getByRole('log')).toHaveText(/(Made subject=.*){6}/s);
  expect(pipe.calls()).toEqual([...'abc'].flatMap((subject) => [`Trace ${subject} 1`, `Trace ${subject} 2`]));
});

test('a phone shows which keys failed and why, and they are retried and made from there', async ({
  page,
}) => {
  pipe.flag('fail-Trace-b');
  await lab.python('pipe.Trace.populate(reserve_jobs=True, suppress_errors=True)');
  pipe.unflag('fail-Trace-b');
  await page.setViewportSize({ width: 390, height: 844 });

  await page.goto(`${served.url}/jobs/matrix?by=${pipe.table('Subject')}`);
  await expect(page.getByRole('rowheader')).toHaveText(['a', 'b', 'c']);
  await page.getByLabel('Only with failures').check();
  await expect(page.getByRole('rowheader')).toHaveText(['b']);
  await page.getByRole('link', { name: 'Trace for b: failed, 0/2 done' }).click();
  await expect(page.getByRole('region', { name: 'Failed' }).getByRole('listitem')).toHaveText([
    /subject=b.*truncated/,
    /subject=b.*truncated/,
  ]);

  await page.goto(served.url);
  for (const text of ['OSError: /raw/b.dat is truncated', 'b · 1', 'b · 2'])
    await expect(attention(page).getByText(text)).toBeInViewport();
  await expectAccessible(page);
  await attention(page).getByRole('button', { name: 'Retry all' }).click();
  await page.getByRole('button', { name: 'Retry 2 keys' }).click();
  await page.getByRole('button', { name: 'Populate', exact: true }).click();
  await page.getByRole('button', { name: 'Populate 2 keys' }).click();
  await patiently(heading(page)).toContainText('Succeeded');
  await page.goto(served.url);
  await expect(traceRow(page)).toContainText('6 of 6');
  await expect(attention(page)).toContainText('No failed or abandoned jobs');
});

test('selected rows are populated with everything after, and the home page counts the pace', async ({
  page,
}) => {
  await page.goto(`${served.url}/tables/${pipe.schema}/Subject`);
  await page.getByRole('checkbox', { name: 'Select row 3' }).check();
  await page.getByRole('button', { name: 'Populate downstream' }).click();
  await page.getByRole('menuitem', { name: 'Trace' }).click();
  await patiently(page.getByRole('button', { name: 'Populate 2 keys' })).toBeEnabled();
  await page.getByLabel('And everything after').check();
  await page.getByLabel('Workers').fill('2');
  await expect(page.getByRole('list', { name: 'What the run would take' })).toContainText(/Trace.*Fit/);
  await page.getByRole('button', { name: 'Start run' }).click();
  await patiently(heading(page)).toContainText('Succeeded');
  expect(pipe.calls()).toEqual([
    ...['fast', 'slow'].flatMap((method) => [`Fit ${method} c 1`, `Fit ${method} c 2`]),
    'Trace c 1',
    'Trace c 2',
  ]);
  await page.goto(served.url);
  await expect(page.getByRole('region', { name: 'Throughput' })).toContainText(/\d+ keys? seen to finish/);
});

test('a restriction is ignored and un-ignored', async ({ page }) => {
  await page.goto(`${served.url}/tables/${pipe.schema}/Trace/populate?where=subject='a'`);
  await page.getByRole('button', { name: 'Ignore these keys' }).click();
  await patiently(page.getByRole('button', { name: 'Ignore 2 keys' })).toBeEnabled();
  await page.getByRole('button', { name: 'Ignore 2 keys' }).click();
  await page.getByRole('link', { name: 'passes over 2 ignored' }).click();
  await lab.python('pipe.Trace.populate(reserve_jobs=True)');
  expect(pipe.calls()).toEqual(['Trace b 1', 'Trace b 2', 'Trace c 1', 'Trace c 2']);

  await page.getByRole('button', { name: 'Un-ignore these' }).click();
  await page.getByRole('button', { name: 'Un-ignore 2 keys' }).click();
  await expect(page.getByText('No such job matches.')).toBeVisible();
  await lab.python('pipe.Trace.populate(reserve_jobs=True)');
  expect(pipe.calls()).toHaveLength(6);
});

test('a priority is set in DataJoint 2, and decides which keys a plain populate takes', async ({ page }) => {
  const modern = await openDemoLab();
  try {
    const { schema, calls } = await declareJobsPipeline(modern);
    await modern.python('pipe.Trace.jobs.refresh()');
    await signIn(page, modern.owner);
    await page.goto(`/jobs?table=${schema}.Trace&status=pending&where=subject='c'`);
    await page.getByRole('button', { name: 'Set priority' }).first().click();
    await expect(page.getByRole('dialog')).toContainText('2 keys.');
    await page.getByRole('dialog').getByRole('button', { name: 'Set priority' }).click();
    await expect(page.getByText('priority 1')).toHaveCount(2);
    await modern.python('pipe.Trace.populate(reserve_jobs=True, max_calls=2)');
    expect(calls()).toEqual(['Trace c 1', 'Trace c 2']);
    await page.close();
  } finally {
    await modern.close();
  }
});
