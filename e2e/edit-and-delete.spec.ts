import type { Page } from '@playwright/test';
import { declareCurated } from '@/testing/fixtures/curated';
import type { Lab } from '@/testing/lab';
import { openDemoLab } from './support/demo';
import { expect, expectAccessible, signIn, test } from './support/test';

let lab: Lab;
let pipeline: Awaited<ReturnType<typeof declareCurated>>;

test.beforeAll(async () => {
  lab = await openDemoLab();
  pipeline = await declareCurated(lab);
});
test.beforeEach(async ({ page, allowConsole }) => {
  allowConsole(/status of 409/);
  await pipeline.refill();
  await signIn(page, lab.owner);
});
test.afterAll(() => lab.close());

async function open(page: Page, table: string, rows: number[], action: 'Edit' | 'Delete') {
  await page.goto(`/tables/${pipeline.main}/${table}`);
  for (const row of rows) await page.getByRole('checkbox', { name: `Select row ${row}` }).check();
  await page.getByRole('region', { name: 'Selected rows' }).getByRole('button', { name: action }).click();
  return page.getByRole('dialog');
}

const emails = async () =>
  (await lab.sql(`SELECT email FROM ${pipeline.main}.user ORDER BY user_id`)).map((row) => row.email);

test('a delete shows its cascade, shows it again if it changed, and is undone from History', async ({
  page,
}) => {
  const dialog = await open(page, 'User', [1], 'Delete');
  await expect(dialog.getByRole('region', { name: 'Entered by hand' })).toContainText('4 rows');
  await expect(dialog.getByRole('region', { name: 'Results' })).toContainText('3 rows');
  await expect(dialog).toContainText('kept for 30 days');
  await dialog.getByRole('button', { name: /Duty/ }).click();
  await expect(dialog.getByRole('table', { name: 'Rows of Duty' })).toContainText('on_call');
  await expectAccessible(page);

  await lab.python('Duty.insert1((3, "a"))');
  await dialog.getByRole('button', { name: 'Delete 7 rows' }).click();
  await expect(dialog).toContainText('changed since the preview');
  await dialog.getByRole('button', { name: 'Delete 8 rows' }).click();
  await expect(page.getByText('Deleted 8 rows')).toBeVisible();
  await expect(page.getByRole('gridcell', { name: 'a@lab' })).toBeHidden();
  expect(await pipeline.keys('Duty')).toEqual(['2']);

  await page.goto('/history');
  const entry = page.getByRole('listitem').filter({ hasText: 'deleted 8 rows' });
  await entry.getByRole('button', { name: 'Undo' }).click();
  await expect(entry).toContainText('undone');
  expect(await pipeline.keys('Duty')).toEqual(['1', '2', '3']);
  await expectAccessible(page);
});

test('taking masters and a large delete each need their own yes', async ({ page }) => {
  let dialog = await open(page, 'Round', [1], 'Delete');
  await expect(dialog.getByRole('button', { name: 'Delete 4 rows' })).toBeDisabled();
  await dialog.getByLabel('Take the masters too').check();
  await dialog.getByRole('button', { name: 'Delete 4 rows' }).click();
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(page.getByText('Put back 1 row')).toBeVisible();

  await lab.python('Duty.insert((n, "b") for n in range(10, 70))');
  dialog = await open(page, 'User', [2], 'Delete');
  const confirm = dialog.getByRole('button', { name: 'Delete 67 rows' });
  await expect(confirm).toBeDisabled();
  await dialog.getByLabel('Type User to confirm').fill('User');
  await confirm.click();
  await expect.poll(() => pipeline.keys('User')).toEqual(['a']);
});

test('an edit that meets another shows both, and can take stale results with it', async ({ page }) => {
  const dialog = await open(page, 'User', [1], 'Edit');
  await dialog.getByRole('textbox', { name: /^email/ }).fill('mine@lab');
  await lab.sql(`UPDATE ${pipeline.main}.user SET email = 'theirs@lab', weight = 2 WHERE user_id = 'a'`);
  await dialog.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(dialog.getByRole('row', { name: 'email a@lab theirs@lab mine@lab' })).toBeVisible();
  expect(await emails()).toEqual(['theirs@lab', null]);
  await expectAccessible(page);

  await dialog.getByRole('button', { name: 'Go on with my changes' }).click();
  await expect(dialog.getByRole('textbox', { name: /^weight/ })).toHaveValue('2');
  await dialog.getByLabel('Delete them, so that populate computes them again').check();
  await dialog.getByRole('button', { name: 'Save and delete results' }).click();
  await expect(page.getByRole('gridcell', { name: 'mine@lab' })).toBeVisible();
  expect(await pipeline.keys('Seg')).toEqual(['2']);

  await page
    .getByRole('navigation', { name: 'Pages of this table' })
    .getByRole('link', { name: 'History' })
    .click();
  await expect(page.getByRole('cell', { name: /theirs@lab.*mine@lab/ })).toBeVisible();
  await page.getByLabel('Person').fill('nobody');
  await expect(page.getByText('Nothing in the history matches')).toBeVisible();
  await page.getByLabel('Person').fill(lab.owner.user);
  await expect(page.getByRole('cell', { name: /theirs@lab.*mine@lab/ })).toBeVisible();
});

test('one attribute of several rows is set at once, or of none', async ({ page }) => {
  const dialog = await open(page, 'User', [1, 2], 'Edit');
  await dialog.getByRole('textbox', { name: /^email/ }).fill('same@lab');
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(dialog.getByText(/already has a row with email = same@lab/)).toBeVisible();
  expect(await emails()).toEqual(['a@lab', null]);
  await dialog.getByLabel('Attribute to change').selectOption('weight');
  await dialog.getByRole('textbox', { name: /^weight/ }).fill('21.5');
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('gridcell', { name: '21.5' })).toHaveCount(2);
  expect(await emails()).toEqual(['a@lab', null]);
});

test('the API patches one row, and refuses a delete without a restriction or with a mistyped flag', async ({
  api,
}) => {
  const client = await api(lab.owner);
  const rows = (table: string) => `/api/v1/tables/${pipeline.main}/${table}/rows`;
  const patch = (expected: string) =>
    client.patch(rows('User'), {
      data: { key: { user_id: 'a' }, set: { email: 'new@lab' }, expect: { email: expected } },
    });
  expect((await patch('other@lab')).status()).toBe(409);
  expect(await (await patch('a@lab')).json()).toEqual({ updated: 1 });

  const remove = (params: Record<string, string>) => client.delete(rows('Round'), { params });
  for (const params of [{}, { where: '' }, { where: 'round_id = 1', masters: 'true', dry_run: 'true' }])
    expect((await remove(params)).status()).toBe(400);
  expect((await remove({ where: 'round_id = 1' })).status()).toBe(409);
  const { tables } = await (await remove({ where: 'round_id = 1', masters: 'true', dryRun: 'true' })).json();
  expect(tables).toContainEqual({ schema: pipeline.main, name: '__seg__round', count: 2 });
  expect(await pipeline.keys('Round')).toHaveLength(3);
  expect((await (await remove({ where: 'round_id = 1', masters: 'true' })).json()).tables).toEqual(tables);
  expect(await pipeline.keys('Round')).toEqual(['2', '3']);
});
