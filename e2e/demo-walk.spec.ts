import type { Page } from '@playwright/test';
import { openDemoLab } from './support/demo';
import { gridRows, hydrated } from './support/grid';
import { expect, expectAccessible, signIn, test } from './support/test';

const field = (page: Page, name: string) => page.getByLabel(name, { exact: true });

async function save(page: Page) {
  await page.getByRole('button', { name: 'Save', exact: true }).last().click();
  await expect(page).toHaveURL(/\/row\?key=/);
}

async function choose(page: Page, name: string, text: string) {
  await field(page, name).fill(text);
  await page.getByRole('option', { name: new RegExp(`^${text}`) }).click();
}

test('a curator enters a session, an operator populates it, and a viewer can only look', async ({
  page,
  api,
}) => {
  test.slow();
  // Of a line and sex that no other spec counts, and new on a demo that is kept.
  const subject = `W${Date.now().toString(36)}`;
  const where = `subject_id = '${subject}'`;
  const restricted = `?${new URLSearchParams({ where })}`;

  await test.step('the curator enters a subject and a session', async () => {
    await page.goto('/tables/colony/Subject/enter');
    await hydrated(field(page, 'Password'));
    await field(page, 'User name').fill('curator');
    await field(page, 'Password').fill('curator-demo');
    await page.getByRole('button', { name: 'Sign in', exact: true }).click();

    await hydrated(field(page, 'subject_id'));
    await field(page, 'subject_id').fill(subject);
    await field(page, 'sex').selectOption('U');
    await choose(page, 'Line', 'WT');
    await field(page, 'date_of_birth').fill('2025-06-01');
    await save(page);

    await page.goto('/tables/behavior/Session/enter');
    await hydrated(field(page, 'Subject'));
    await choose(page, 'Subject', subject);
    await field(page, 'session_id').fill('7');
    await choose(page, 'Task', 'full');
    await save(page);
  });

  await test.step('the operator brings its performance up to date', async () => {
    // A page that is still loading would be refused, once another account has signed in.
    await page.goto('about:blank');
    await signIn(page, 'operator');
    await page.goto(`/tables/behavior/Performance${restricted}`);
    await page.getByRole('link', { name: 'Populate Performance' }).first().click();
    await expect(page.getByText('No key is waiting.')).toBeVisible();
    await page.getByLabel(/^Bring this up to date/).check();
    const plan = page.getByRole('list', { name: 'What the run would take' }).getByRole('listitem');
    await expect(plan).toHaveText([/TrialSet.*1 key/, /Performance.*0 keys now, more may follow/]);
    await expectAccessible(page);

    // The lock holds the second step, so that the run is seen half-way however fast the machine is.
    const lab = await openDemoLab();
    try {
      await lab.sql(`BEGIN; SELECT * FROM behavior.__performance WHERE ${where} FOR UPDATE`);
      await page.getByRole('button', { name: 'Start run' }).click();
      const steps = page.getByRole('region', { name: 'Steps' }).getByRole('listitem');
      await expect(steps).toHaveText([/Succeeded.*1 of 1 made/, /Running.*0 of 1 made/], { timeout: 90_000 });
      await lab.sql('COMMIT');
    } finally {
      await lab.close();
    }
    await expect(page.getByRole('heading', { level: 1 })).toContainText('Succeeded', { timeout: 90_000 });
    await expect(page.getByRole('progressbar', { name: 'Performance made' })).toHaveAttribute(
      'aria-valuenow',
      '1',
    );
    await expect(page.getByRole('log')).toContainText(`Made subject_id=${subject}, session_id=7`);
    await expectAccessible(page);

    await page.getByRole('link', { name: '1 of 1 made' }).last().click();
    await expect(gridRows(page)).toHaveText([new RegExp(`${subject}.*7.*0\\.\\d+`)]);
  });

  await test.step('a failed key is shown with its message, its stack and its row', async () => {
    await page.goto('/jobs?table=ephys.LFP');
    const job = page.getByRole('listitem').filter({ hasText: 'subject_id=M002' }).last();
    await expect(job).toContainText(/M002.*truncated/);
    await expect(job.getByRole('button', { name: 'Retry' })).toBeVisible();
    await job.getByRole('button', { name: 'Details' }).click();
    const sheet = page.getByRole('dialog', { name: 'Job in ephys.LFP' });
    await expect(sheet).toContainText(/Traceback.*decode_raw/s);
    await expectAccessible(page);
    await sheet.getByRole('link', { name: /Recording/ }).click();
    await expect(page).toHaveURL(/\/tables\/ephys\/Recording\/row\?key=.*M002/);
  });

  await test.step('the viewer is offered none of it, and is refused it', async () => {
    await page.goto('about:blank');
    await signIn(page, 'viewer');
    const offers = { name: /^(Populate|Start run|Run again|Retry|Ignore( |$)|Set priority|Enter|Save( |$))/ };
    const pages = {
      '/': 'truncated',
      '/jobs?table=ephys.LFP': 'subject_id=M002',
      '/tables/behavior/Performance/populate': 'with upstream',
      [`/tables/colony/Subject${restricted}`]: '2025-06-01',
      '/tables/colony/Subject/enter': 'may not insert',
    };
    for (const [address, content] of Object.entries(pages)) {
      await page.goto(address);
      await expect(page.getByRole('main')).toContainText(content);
      await expect(page.getByRole('button', offers).or(page.getByRole('link', offers))).toHaveCount(0);
    }

    const viewer = await api('viewer');
    const { runs } = await (await viewer.get('/api/v1/runs?table=behavior.Performance')).json();
    const calls = {
      '/tables/colony/Subject/rows': {
        rows: [{ subject_id: 'V1', sex: 'U', line: 'WT', date_of_birth: '2025-06-01' }],
      },
      '/runs': { table: 'behavior.Pupil', where },
      '/jobs/actions': { action: 'retry', table: 'ephys.LFP', where: '' },
      [`/runs/${runs[0].id}/cancel`]: {},
    };
    for (const [route, data] of Object.entries(calls)) {
      const answer = await viewer.post(`/api/v1${route}`, { data });
      expect([route, answer.status(), (await answer.json()).error.code]).toEqual([route, 403, 'forbidden']);
    }
  });

  await test.step("the operator's form, sent by a viewer, starts nothing", async () => {
    await page.goto('about:blank');
    await signIn(page, 'operator');
    await page.goto(`/tables/behavior/Pupil/populate${restricted}`);
    const start = page.getByRole('button', { name: 'Populate 1 key' });
    await expect(start).toBeEnabled();
    // The page's own polling would otherwise take the form away, or log a refusal of its own.
    await page.route('**/api/v1/**', () => undefined);
    await signIn(page, 'viewer');
    await start.click();
    await expect(
      page.getByRole('alert').filter({ hasText: 'may not insert into behavior.Pupil' }),
    ).toBeVisible();
    const { runs } = await (await (await api('viewer')).get('/api/v1/runs?table=behavior.Pupil')).json();
    expect(runs).toEqual([]);
  });
});
