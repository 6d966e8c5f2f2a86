import type { Page } from '@playwright/test';
import { declareEntry } from '@/testing/fixtures/entry';
import type { Lab } from '@/testing/lab';
import { openDemoLab } from './support/demo';
import { expect, expectAccessible, signIn, test } from './support/test';

let lab: Lab;
let entry: Awaited<ReturnType<typeof declareEntry>>;

test.beforeAll(async () => {
  lab = await openDemoLab();
  entry = await declareEntry(lab);
  await lab.python(`
    @schema
    class Token(dj.Lookup):
        definition = "token: uuid"
  `);
});
test.afterAll(() => lab.close());
test.beforeEach(({ page }) => signIn(page, lab.owner));

const open = (page: Page, path: string) => page.goto(`/tables/${entry.schema}/${path}`);
const field = (page: Page, name: string) => page.getByLabel(name, { exact: true });
const save = (page: Page) => page.getByRole('button', { name: 'Save', exact: true }).last().click();

test('errors stand beside their fields, and what was typed survives them and a reload', async ({
  page,
  allowConsole,
}) => {
  allowConsole(/status of 409/);
  await open(page, 'Mouse/enter');
  await field(page, 'mouse').fill('m1');
  await field(page, 'grams').fill('20.55');
  await save(page);
  await expect(field(page, 'grams')).toHaveAccessibleDescription(/would be rounded/);
  await expect(field(page, 'sex')).toBeFocused();
  await expectAccessible(page);

  await page.reload();
  await expect(field(page, 'grams')).toHaveValue('20.55');
  await field(page, 'grams').fill('20.5');
  await field(page, 'sex').selectOption('F');
  await field(page, 'note').press('Alt+ArrowDown');
  await page.getByRole('menuitem', { name: 'Empty text' }).click();
  await save(page);
  await expect(field(page, 'mouse')).toHaveAccessibleDescription(/already has a row with mouse = m1/);
  await expect(page.getByRole('link', { name: 'Open that row' })).toHaveAttribute('href', /row\?key=.*m1/);

  await field(page, 'mouse').fill('form1');
  await save(page);
  await expect(page).toHaveURL(/\/row\?key=/);
  expect(await entry.rows('Mouse', "mouse = 'form1'")).toMatchObject([
    { sex: 'F', grams: '20.5', born: null, note: '' },
  ]);
});

test('a master and its parts are entered by keyboard, with the next numbers suggested', async ({ page }) => {
  await open(page, 'Session/enter');
  await expect(field(page, 'Mouse')).toBeFocused();
  await page.keyboard.type('m1');
  await page.keyboard.press('Tab');
  await expect(field(page, 'session')).toHaveAttribute('placeholder', '3 (the next number)');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Tab');
  await expect(field(page, 'score, row 1')).toBeFocused();
  await field(page, 'score, row 1').evaluate((input) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', '0.5\n0.25\n');
    input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  });
  await expectAccessible(page);
  await page.keyboard.press('Control+Enter');

  await expect(field(page, 'session')).toHaveAttribute('placeholder', '4 (the next number)');
  await expect(field(page, 'session')).toBeFocused();
  await expect(field(page, 'Mouse')).toHaveValue('m1');
  expect(await entry.rows('Session.Trial')).toEqual([
    { mouse: 'm1', session: 3, trial: 1, score: 0.5 },
    { mouse: 'm1', session: 3, trial: 2, score: 0.25 },
  ]);
});

test('pickers that share an attribute narrow each other, and a missing parent is made on the spot', async ({
  page,
}) => {
  await open(page, 'Recording/enter');
  await field(page, 'Session').click();
  await page.getByRole('option', { name: 'm2 · 1' }).click();
  await field(page, 'Implant').click();
  await expect(page.getByRole('option')).toHaveText([/m2 · 7/, /Show all/, /New Implant/]);
  await expectAccessible(page);

  await page.getByRole('option', { name: 'New Implant' }).click();
  const dialog = page.getByRole('dialog', { name: 'New Implant' });
  await expect(dialog.getByLabel('Mouse', { exact: true })).toHaveValue('m2');
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(field(page, 'Implant')).toHaveValue('m2 · 8');
  await save(page);
  await expect.poll(() => entry.rows('Recording')).toEqual([{ mouse: 'm2', session: 1, implant: 8 }]);
});

test('a draft outlives its sign-in, and is not shown to another account', async ({ page, allowConsole }) => {
  allowConsole(/status of 401/);
  await open(page, 'Params/enter');
  await expect(page.getByText('may also be declared in the pipeline’s code')).toBeVisible();
  await field(page, 'settings').fill('{"order": 3, "gain": 2.0}');
  await expect(field(page, 'params_id')).toHaveAttribute('placeholder', /^2 /);
  await page.context().clearCookies();
  await save(page);
  await expect(page.getByRole('dialog')).toContainText(/sign in/i);

  await signIn(page, await lab.account({ [entry.schema]: ['select', 'insert'] }));
  await page.reload();
  await expect(field(page, 'settings')).toHaveValue('');
  await signIn(page, lab.owner);
  await page.reload();
  await save(page);
  await expect(page).toHaveURL(/\/row\?key=/);
  expect(await lab.python(`result = repr((Params & 'params_id = 2').fetch1('settings'))`)).toBe(
    "{'order': 3, 'gain': 2.0}",
  );
});

test('a row is duplicated, and a table is filled for many parents', async ({ page }) => {
  await open(page, `Mouse/enter?duplicate=${JSON.stringify({ mouse: 'm2' })}`);
  await expect(field(page, 'sex')).toHaveValue('M');
  for (const name of ['mouse', 'tag']) await expect(field(page, name)).toHaveValue('');

  await open(page, `Session/enter-many?where=${encodeURIComponent("mouse = 'm1' and session < 3")}`);
  await field(page, 'Table to fill').selectOption(`${entry.schema}.Task`);
  await field(page, 'Params').fill('1');
  await field(page, 'Params').press('Enter');
  await expect(page.getByRole('listbox')).toBeHidden();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Save 2 rows' }).click();
  await expect.poll(() => entry.count('Task')).toBe(2);
});

test('a litter is entered by keyboard, with pinned values kept from pup to pup', async ({ page }) => {
  await open(page, 'Mouse/enter');
  await field(page, 'born').fill('2024-05-06');
  await field(page, 'born').press('Alt+p');
  await field(page, 'grams').fill('9.5');
  await field(page, 'mouse').focus();
  for (const [pup, sex] of [
    ['pup1', 'F'],
    ['pup2', 'M'],
  ]) {
    await expect(field(page, 'mouse')).toBeFocused();
    await page.keyboard.type(pup);
    await page.keyboard.press('Tab');
    await page.keyboard.type(sex);
    await page.keyboard.press('Control+Enter');
    await expect(page.getByRole('link', { name: `mouse = ${pup}` })).toBeVisible();
  }
  expect(await entry.rows('Mouse', "mouse like 'pup%'")).toMatchObject([
    { sex: 'F', born: '2024-05-06', grams: '9.5' },
    { sex: 'M', born: '2024-05-06', grams: null },
  ]);
});

test('a name that is only the start of a parent’s is not taken for it', async ({ page }) => {
  await lab.python(`Mouse.insert1(dict(mouse='w123', sex='F'))`);
  await open(page, 'Pair/enter');
  await field(page, 'dam (Mouse)').fill('w12');
  await expect(page.getByRole('option', { name: 'w123' })).toBeVisible();
  await page.keyboard.press('Tab');
  await page.keyboard.type('W123');
  await page.keyboard.press('Tab');
  await expect(field(page, 'sire (Mouse)')).toHaveValue('w123');
  await expect(field(page, 'dam (Mouse)')).toHaveValue('w12');
  await expect(field(page, 'dam (Mouse)')).toHaveAttribute('aria-invalid', 'true');
});

test('saving again after a lost answer does not store the row twice', async ({ page, allowConsole }) => {
  allowConsole(/ERR_FAILED|status of 409/);
  await open(page, `Implant/enter?values=${JSON.stringify({ mouse: 'm1' })}`);
  await page.route('**/rows?keys=true', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await save(page);
  await expect(field(page, 'implant')).toHaveValue('2');
  await save(page);
  await expect(field(page, 'implant')).toHaveAccessibleDescription(/already has a row/);
  expect(await entry.rows('Implant', "mouse = 'm1'")).toHaveLength(2);
});

test('a copied blob keeps its types when it is edited', async ({ page }) => {
  await open(page, `Params/enter?duplicate=${JSON.stringify({ params_id: 1 })}`);
  await field(page, 'params_id').fill('-1');
  await page.getByRole('button', { name: 'Edit as JSON' }).click();
  await expect(page.getByText('Valid JSON')).toBeVisible();
  await field(page, 'settings').fill((await field(page, 'settings').inputValue()).replace('300', '500'));
  await save(page);
  await expect(page).toHaveURL(/\/row\?key=/);
  expect(await lab.python(`result = repr((Params & 'params_id = -1').fetch1('settings')['band'])`)).toBe(
    'array([ 500, 6000], dtype=uint16)',
  );
});

test('a computed table has no form, and neither it nor a reader is let in by the API', async ({
  page,
  api,
}) => {
  await open(page, 'Result/enter');
  await expect(page.getByText('is filled by populate')).toBeVisible();
  const computed = await (
    await api(lab.owner)
  ).post(`/api/v1/tables/${entry.schema}/Result/rows`, { data: { rows: [{ mouse: 'm1' }] } });
  const reader = await (
    await api('viewer')
  ).post('/api/v1/tables/colony/Subject/import', { data: 'subject_id\nV1\n' });
  expect([computed.status(), reader.status()]).toEqual([403, 403]);
});

test('the API stores an object for a json attribute as it was written', async ({ api }) => {
  const written = '{"gain":2.0,"seed":9007199254740993}';
  const post = async (path: string, data: string) => {
    const answer = await (
      await api(lab.owner)
    ).post(`/api/v1/tables/${entry.schema}/${path}`, {
      data: Buffer.from(data),
      headers: { 'content-type': 'application/json' },
    });
    expect(answer.ok(), await answer.text()).toBe(true);
  };
  await post(
    'Rig/rows',
    `{"rows": [{"rig": 1, "setup": ${written}}], "parts": {"Camera": [{"camera": 1, "setup": ${written}}]}}`,
  );
  await post(
    'Rig.Camera/rows-for-each',
    `{"parent": "${entry.schema}.Rig", "values": {"camera": 2, "setup": ${written}}}`,
  );
  const rows = [...(await entry.rows('Rig')), ...(await entry.rows('Rig.Camera'))];
  expect(rows.map(({ setup }) => String(setup).replaceAll(' ', ''))).toEqual([written, written, written]);
});

test('a lookup table says that code may hold its rows too, and generates a uuid', async ({ page }) => {
  await open(page, 'Token/enter');
  await expect(page.getByText('may also be declared in the pipeline’s code')).toBeVisible();
  await page.getByRole('button', { name: 'Generate' }).click();
  const token = await field(page, 'token').inputValue();
  await save(page);
  await expect(page).toHaveURL(/\/row\?key=/);
  expect((await lab.sql(`SELECT HEX(token) AS hex FROM ${entry.schema}.\`#token\``))[0].hex).toBe(
    token.replaceAll('-', '').toUpperCase(),
  );
});
