import type { Page } from '@playwright/test';
import { declareAwkward } from '@/testing/fixtures/awkward';
import type { Lab } from '@/testing/lab';
import { openDemoLab } from './support/demo';
import {
  applyCondition,
  beginCondition,
  cellMenu,
  expectColumn,
  expectParameter,
  gridCell,
  gridRows,
  openTable,
  rowCount,
} from './support/grid';
import { expect, expectAccessible, signIn, test } from './support/test';

let lab: Lab;
let schemas: Awaited<ReturnType<typeof declareAwkward>>;
const values = (table: string) => `${schemas.values}/${encodeURIComponent(table)}`;
const heading = (page: Page, name: string) => page.getByRole('heading', { name, exact: true });

test.beforeAll(async () => {
  lab = await openDemoLab();
  schemas = await declareAwkward(lab);
  await lab.sql(`
    USE ${schemas.values};
    CREATE TABLE level (level float PRIMARY KEY, params json COMMENT ':json:', note varchar(40));
    INSERT INTO level VALUES (0.1, '{"band": {"low": 300}}', '=1+1'), (1.2345678, '{"band": {"low": "300"}}', '<b>a</b>\\n'), (1.2345679, NULL, 'x');
    CREATE VIEW slow AS SELECT text_id, SLEEP(20) AS waited FROM text`);
});
test.afterAll(() => lab.close());
test.use({ timezoneId: 'Asia/Tokyo', permissions: ['clipboard-read', 'clipboard-write'] });

for (const timezoneId of ['Asia/Tokyo', 'America/Chicago']) {
  test.describe(timezoneId, () => {
    test.use({ timezoneId });
    test('a datetime key is shown as stored, and its link and filter reach its row', async ({ page }) => {
      const stored = '2022-03-13 02:30:00.123456';
      await signIn(page, lab.owner);
      await openTable(page, values('Moment'));
      await cellMenu(page, 0, 0, `start is ${stored}`);
      await expectParameter(page, 'where', `start = '${stored}'`);
      await expectColumn(page, 0, [stored]);
      await page.getByRole('link', { name: 'Open row 1' }).click();
      await expect(heading(page, `start ${stored}`)).toBeVisible();
    });
  });
}

test('values are exact, and a cell’s filter finds its row and no other', async ({ page }) => {
  await signIn(page, lab.owner);
  const cases: [table: string, column: number, shown: string[]][] = [
    ['Clock', 1, ['NULL', '09:05:03', '100:00:00', '-00:30:00']],
    ['Fraction', 0, ['0.250']],
    ['Segment', 0, ['648518346341351808', '648518346341351810']],
    ['Level', 0, ['0.1', '1.2345678', '1.2345679']],
    ['Area', 1, ['NULL', 'V1: deep, lateral', 'S1 (left)', "it's"]],
    ['Keyword', 2, ['2', '1']],
    ['Legacy Data', 1, ['21.5', 'NULL']],
    ['__orphan__part', 1, ['no master']],
  ];
  for (const [table, column, shown] of cases) {
    await openTable(page, values(table));
    await expectColumn(page, column, shown);
    await gridCell(page, shown.length - 1, column).click();
    await page.keyboard.press('f');
    await expect(page.getByRole('button', { name: /^Change / })).toBeVisible();
    await expectColumn(page, column, shown.slice(-1));
  }
});

test('NULL, the empty string and the text NULL have three looks and three restrictions', async ({ page }) => {
  await signIn(page, lab.owner);
  await openTable(page, values('Text'));
  await expectColumn(page, 1, ['NULL', 'empty', 'NULL']);
  await expect(gridCell(page, 0, 1).locator('span')).toHaveCSS('font-style', 'italic');
  await expect(gridCell(page, 2, 1).locator('span')).toHaveCSS('font-style', 'normal');
  for (const [id, operator] of ['is NULL', 'is empty', 'is'].entries()) {
    const builder = await beginCondition(page, 'note');
    await builder.getByLabel('Test of note').selectOption(operator);
    if (operator === 'is') await builder.getByLabel('Value of note').fill('NULL');
    await applyCondition(page);
    await expectColumn(page, 0, [String(id)]);
    await page.getByRole('button', { name: /^Remove note/ }).click();
  }
  await expectColumn(page, 0, ['0', '1', '2']);
  await cellMenu(page, 1, 1, 'note is not empty');
  await expectColumn(page, 0, ['0', '2']);
});

test('JSON is restricted by a path, and text stays text on the page and on the clipboard', async ({
  page,
}) => {
  await signIn(page, lab.owner);
  await openTable(page, values('Level'), { columns: 'level,note' });
  await expectColumn(page, 1, ['=1+1', '<b>a</b>↵', 'x']);
  await page.getByRole('checkbox', { name: 'Select row 1' }).click();
  await page.getByRole('checkbox', { name: 'Select row 2' }).click();
  await page.getByRole('region', { name: 'Selected rows' }).getByRole('button', { name: 'Copy' }).click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe('level\tnote\n0.1\t\'=1+1\n1.2345678\t"<b>a</b>\n"');
  await expect(page.getByRole('button', { name: 'Delete' })).toBeVisible();
  await expectAccessible(page);

  const builder = await beginCondition(page, 'params');
  await page.getByRole('option', { name: 'band' }).click();
  await builder.getByLabel('Path inside params').pressSequentially('.low');
  await builder.getByLabel('Value of params').fill('300');
  await applyCondition(page);
  await expectParameter(page, 'where', 'params.band.low = 300');
  await expectColumn(page, 0, ['0.1']);
  await expect(page.getByRole('region', { name: 'Selected rows' })).toBeHidden();
});

test('a uuid finds its row, and two keys to one parent ask for a route', async ({ page }) => {
  const token = '0b9f6f0e-4c1d-4f57-9a3e-7d2c5b8a1e60';
  await lab.sql(`
    USE ${schemas.values};
    INSERT INTO token VALUES (UNHEX(REPLACE('${token}', '-', '')));
    INSERT INTO switch VALUES (1, 2, 'fast');
    INSERT INTO __token_use SELECT * FROM token, switch`);
  await signIn(page, lab.owner);
  await openTable(page, values('TokenUse'), { where: `token = '${token}'` });
  await gridCell(page, 0, 0).getByRole('link', { name: token }).click();
  await expect(heading(page, `token ${token}`)).toBeVisible();

  await openTable(page, `${schemas.keys}/Cell`);
  const builder = await beginCondition(page, '.Pair');
  await builder.getByRole('button', { name: 'Apply' }).click();
  await expect(builder.getByRole('alert')).toContainText('Several routes');
  const route = builder.getByLabel('Route to Pair');
  await route.selectOption({ label: await route.locator('option', { hasText: 'post' }).innerText() });
  await applyCondition(page);
  await expectColumn(page, 0, ['2', '3']);
});

test('an account that may only read sees every sort of table, and no way to write', async ({ page }) => {
  await signIn(page, await lab.account({ [schemas.values]: ['select'] }));
  await openTable(page, values('Trial'));
  await expect(gridCell(page, 0, 1)).toHaveText('NULL');
  await page.getByRole('checkbox', { name: 'Select row 1' }).click();
  await expect(page.getByRole('button', { name: 'Keep as context' })).toBeVisible();

  await page.getByRole('navigation', { name: 'Schemas' }).getByRole('link', { name: 'Empty' }).click();
  await expect(page.getByText('Empty has no rows yet')).toBeVisible();
  await expect(page.getByRole('button', { name: /^Sort by/ })).toHaveText([/^empty_id/, /^never_filled/]);
  await expect(gridRows(page)).toHaveCount(0);
  await expect(page.getByRole('link', { name: /Enter|Import/ })).toHaveCount(0);
  await expectAccessible(page);

  await openTable(page, values('keyless'));
  await expect(rowCount(page)).toHaveText('3 rows');
  await gridCell(page, 0, 0).dblclick();
  await expect(page.getByRole('dialog').getByRole('term')).toHaveText(['reading']);
  await expectAccessible(page);
});

test('a failure says why and offers a way out, and never looks like no rows', async ({
  page,
  allowConsole,
}) => {
  allowConsole(/status of 400/);
  await signIn(page, lab.owner);
  await openTable(page, values('Text'), { where: 'text_id = 9', sort: 'nothing' });
  await expect(page.getByRole('main').getByRole('alert')).toContainText('no attribute nothing');
  await expect(page.getByText('No rows match')).toBeHidden();
  await page.getByRole('button', { name: 'Clear the sort' }).first().click();
  await expect(page.getByText('No rows match')).toBeVisible();
  await page.getByRole('button', { name: 'Clear the restriction' }).click();
  await expect(rowCount(page)).toHaveText('3 rows');

  await page.goto(`/tables/${values('Text')}/row?key={"text_id":9}`);
  await expect(page.getByRole('main').getByRole('alert')).toContainText('no row with text_id = 9');
  await page.goto(`/tables/${values('Text')}/row?key=nine`);
  await expect(page.getByRole('main').getByRole('alert')).toContainText('JSON');
});

test('a slow query can be stopped, and then leaves the server', async ({ page }) => {
  const running = async () =>
    (
      await lab.sql(
        `SELECT id FROM information_schema.processlist WHERE user = '${lab.owner.user}' AND state = 'User sleep'`,
      )
    ).length;
  await signIn(page, lab.owner);
  const asked = page.waitForRequest(/\/slow\/rows/i);
  await openTable(page, values('slow'));
  await asked;
  await expect.poll(running).toBe(1);
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(page.getByText('The query was stopped')).toBeVisible();
  await expect.poll(running, { timeout: 10_000 }).toBe(0);
});
