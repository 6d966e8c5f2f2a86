import { readFile } from 'node:fs/promises';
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
  hydrated,
  openTable,
  parameter,
  pick,
  rowCount,
} from './support/grid';
import { expect, expectAccessible, signIn, test } from './support/test';

let lab: Lab;
test.beforeAll(async () => void (lab = await openDemoLab()));
test.afterAll(() => lab.close());
test.beforeEach(({ page }) => signIn(page, 'viewer'));
test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

const column = async (text: string) => (await lab.sql(text)).map((row: any) => String(Object.values(row)[0]));
const firstThree = "subject_id in ('M001', 'M002', 'M003')";

test('a question across four tables is asked by clicking, and survives reload and Back', async ({ page }) => {
  await openTable(page, 'behavior/Session');
  const builder = await beginCondition(page, 'sex');
  await builder.getByLabel('Value of sex').selectOption('F');
  await builder.getByRole('button', { name: 'Condition on Subject' }).click();
  await pick(page, 'line');
  await expect(builder.getByLabel('Value of line')).toBeFocused();
  await builder.getByRole('button', { name: 'Apply' }).click();
  await expect(builder.getByRole('alert')).toHaveText('Give a value for line.');
  await builder.getByLabel('Value of line').click();
  await page.getByRole('option', { name: 'PV' }).click();
  await expectAccessible(page);
  await applyCondition(page);

  await beginCondition(page, 'Recording.quality');
  await builder.getByLabel('Value of quality').selectOption('good');
  await applyCondition(page);
  await beginCondition(page, 'ephys.Sorting');
  await builder.getByLabel('Test of ephys.Sorting').selectOption('has no');
  await applyCondition(page);

  const recorded = "has colony.Subject(sex = 'F' and line = 'PV') and has ephys.Recording(quality = 'good')";
  await expectParameter(page, 'where', `${recorded} and not has ephys.Sorting`);
  const sessions = (unsorted: boolean) =>
    column(`
      SELECT subject_id FROM behavior.session JOIN colony.subject USING (subject_id)
      WHERE sex = 'F' AND line = 'PV'
        AND (subject_id, session_id) IN (SELECT subject_id, session_id FROM ephys.recording WHERE quality = 'good')
        ${unsorted ? 'AND (subject_id, session_id) NOT IN (SELECT subject_id, session_id FROM ephys.__sorting)' : ''}
      ORDER BY subject_id`);
  await expectColumn(page, 0, await sessions(true));
  await page.reload();
  await expectColumn(page, 0, await sessions(true));
  await hydrated(page.getByRole('grid'));
  await page.goBack();
  await expectParameter(page, 'where', recorded);
  await expectColumn(page, 0, await sessions(false));
  await expect(page.getByRole('button', { name: /^Change has/ })).toHaveCount(2);
});

test('text is completed, mistakes are pointed at, and it converts to the builder and back', async ({
  page,
}) => {
  await openTable(page, 'colony/Subject');
  await page.getByRole('radio', { name: 'Text' }).click();
  const text = page.getByLabel('Restriction as text');
  await text.pressSequentially('subject_i');
  await expect(page.getByRole('option')).toHaveText([/^subject_id/]);
  await text.press('Tab');
  await text.pressSequentially("= 'M00");
  await page.getByRole('option', { name: "'M002'" }).click();
  await expect(text).toHaveValue(/^subject_id = 'M002' ?$/);

  await text.fill("sex = 'F' and lin = 'PV'");
  await text.press('Enter');
  await expect(page.getByRole('search').getByRole('alert')).toContainText('Did you mean line?');
  await expect(page.getByRole('search').locator('mark')).toHaveText('lin');
  expect(parameter(page, 'where')).toBeNull();
  await expectAccessible(page);

  await text.fill("subject_id = 'M001' or not (subject_id < 'M032' or subject_id > 'M032')");
  await page.getByRole('radio', { name: 'Builder' }).click();
  await expectColumn(page, 0, ['M001', 'M032']);
  await page.getByRole('button', { name: /^Change subject_id/ }).click();
  await page.getByLabel('Test of subject_id').first().selectOption('is one of');
  await page.evaluate(() => navigator.clipboard.writeText('M003\r\nM004\r\nM003\r\n'));
  await page.getByLabel('Values of subject_id').press('ControlOrMeta+v');
  await applyCondition(page);
  await expectColumn(page, 0, ['M001', 'M003', 'M004', 'M032']);
  await page.getByRole('radio', { name: 'Text' }).click();
  await expect(text).toHaveValue(
    "subject_id in ('M001', 'M003', 'M004') or not (subject_id < 'M032' or subject_id > 'M032')",
  );
});

test('rows come with the page, and more as it scrolls in either direction', async ({ page }) => {
  const where = "subject_id = 'M001'";
  const asked: string[] = [];
  page.on('request', (request) => asked.push(new URL(request.url()).pathname));
  const html = await (await page.request.get(`/tables/behavior/TrialSet.Trial?where=${where}`)).text();
  expect(html).toContain('data-row="20"');

  const ids = await column(
    `SELECT trial_id FROM behavior._trial_set__trial WHERE ${where} ORDER BY session_id, trial_id`,
  );
  await openTable(page, 'behavior/TrialSet.Trial', { where });
  await expect(rowCount(page)).toHaveText(`${ids.length.toLocaleString('en-US')} rows`);
  expect(asked.filter((path) => path.endsWith('/rows'))).toEqual([]);

  await gridCell(page, 0, 2).click();
  for (const loaded of [400, 700]) {
    await page.keyboard.press('ControlOrMeta+ArrowDown');
    await expect(page.getByText(`first ${loaded} loaded`)).toBeVisible();
  }
  await expect(gridCell(page, 399, 2)).toHaveText(ids[399]);
  await expect(gridCell(page, 400, 2)).toHaveText(ids[400]);
  expect(await gridRows(page).count()).toBeLessThan(70);

  await page.keyboard.press('Shift+Enter');
  await expect(page.getByRole('heading', { name: `trial_id ${ids[399]}` })).toBeVisible();
  await page.goBack();
  await expect(gridCell(page, 398, 2)).toBeInViewport();

  await page.getByRole('button', { name: 'Go to the end' }).click();
  await expect(page.getByText('last 100 loaded')).toBeVisible();
  await expect(gridCell(page, 99, 2)).toHaveText(ids.at(-1)!);
  await expect(gridCell(page, 99, 2)).toBeInViewport();
  await gridCell(page, 99, 2).click();
  await page.keyboard.press('ControlOrMeta+ArrowUp');
  await expect(page.getByText('last 400 loaded')).toBeVisible();
  await expect(gridCell(page, 301, 2)).toHaveText(ids.at(-99)!);
  await expect(gridCell(page, 301, 2)).toBeInViewport();
});

test('columns are sorted, moved, resized, hidden and renamed, and the export follows', async ({ page }) => {
  await openTable(page, 'behavior/Session', { where: `${firstThree} and session_id <= 2` });
  const sortBy = (name: string) => page.getByRole('button', { name: `Sort by ${name}` });
  const header = (name: string) => page.getByRole('columnheader', { name, exact: true });
  await sortBy('session_id').click();
  await expect(header('session_id')).toHaveAttribute('aria-sort', 'ascending');
  await sortBy('session_id').click();
  await expect(header('session_id')).toHaveAttribute('aria-sort', 'descending');
  await sortBy('subject_id').click({ modifiers: ['Shift'] });
  await expectParameter(page, 'sort', '-session_id,subject_id');
  await expectColumn(page, 0, ['M001', 'M002', 'M003', 'M001', 'M002', 'M003']);

  await gridCell(page, 2, 0).click({ position: { x: 3, y: 3 } });
  await page.keyboard.press('Shift+ArrowDown');
  await page.keyboard.press('Shift+ArrowRight');
  await page.keyboard.press('ControlOrMeta+c');
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe('M003\t2\nM001\t1');

  const before = (await header('subject_id').boundingBox())!;
  await page.mouse.move(before.x + before.width - 3, before.y + 10);
  await page.mouse.down();
  await page.mouse.move(before.x + before.width + 77, before.y + 10);
  await page.mouse.up();
  const width = async () => (await header('subject_id').boundingBox())!.width;
  await expect.poll(width).toBe(before.width + 80);

  await sortBy('session_id').dragTo(sortBy('subject_id'));
  await page.getByRole('button', { name: 'Columns' }).click();
  for (const name of ['session_datetime', 'task', 'rig', 'experimenter', 'note'])
    await page.getByRole('checkbox', { name, exact: true }).click();
  await page.getByLabel('Rename subject_id').fill('mouse');
  await expectAccessible(page);
  await page.getByLabel('Rename subject_id').press('Enter');
  await expectParameter(page, 'columns', 'session_id,mouse:subject_id');
  await page.reload();
  await expect.poll(async () => (await header('mouse').boundingBox())!.width).toBe(before.width + 80);

  await page.getByRole('button', { name: 'Share' }).click();
  const download = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'CSV' }).click();
  const lines = (await readFile(await (await download).path(), 'utf8')).trim().split(/\r?\n/);
  expect(lines).toEqual(['session_id,mouse', '2,M001', '2,M002', '2,M003', '1,M001', '1,M002', '1,M003']);
});

test('joined, aggregated and calculated columns restrict and sort like any other', async ({ page }) => {
  await openTable(page, 'behavior/Session', {
    where: `${firstThree} and session_id = 1`,
    columns: 'subject_id',
  });
  const dialog = page.getByRole('dialog', { name: 'Add a column' });
  const add = async (kind: string, fill: () => Promise<void>) => {
    await page.getByRole('button', { name: 'Add column' }).click();
    await dialog.getByRole('radio', { name: kind }).click();
    await fill();
    await dialog.getByRole('button', { name: 'Add', exact: true }).click();
    await expect(dialog).toBeHidden();
  };
  await add('Join', async () => {
    await dialog.getByRole('button', { name: 'Choose an attribute' }).click();
    await pick(page, 'sex');
  });
  await add('Aggregate', async () => {
    await dialog.getByRole('button', { name: 'Choose a table' }).click();
    await pick(page, 'Trial');
    const builder = await beginCondition(page, 'outcome');
    await builder.getByLabel('Value of outcome').selectOption('correct');
    await applyCondition(page);
    await expectAccessible(page);
  });
  await add('Calculate', async () => {
    await dialog.getByLabel('Calculation').fill('trial_cout * 2');
    await dialog.getByRole('button', { name: 'Add', exact: true }).click();
    await expect(dialog.getByRole('alert')).toContainText('Did you mean trial_count?');
    await dialog.getByLabel('Calculation').fill('trial_count * 2');
    await dialog.getByLabel('Name').fill('twice');
  });

  const correct = await column(`
    SELECT count(*) FROM behavior._trial_set__trial
    WHERE ${firstThree} AND session_id = 1 AND outcome = 'correct' GROUP BY subject_id ORDER BY subject_id`);
  const twice = correct.map((count) => 2 * Number(count));
  await expectColumn(
    page,
    1,
    await column(`SELECT sex FROM colony.subject WHERE ${firstThree} ORDER BY subject_id`),
  );
  await expectColumn(page, 2, correct);
  await page.getByRole('button', { name: 'Sort by twice' }).click();
  const sorted = twice.toSorted((a, b) => a - b);
  await expectColumn(page, 3, sorted.map(String));
  await cellMenu(page, 1, 3, `twice ≥ ${sorted[1]}`);
  await expectColumn(page, 3, sorted.filter((value) => value >= sorted[1]).map(String));

  await page.getByRole('button', { name: 'Share' }).click();
  await page.getByRole('menuitem', { name: 'Copy as code' }).click();
  await expect(page.getByRole('group', { name: 'Code' })).toContainText('.aggr(');
  await page.getByRole('radio', { name: 'MATLAB' }).click();
  await expect(page.getByRole('group', { name: 'Code' })).toContainText('fetch(');
  await page.getByRole('radio', { name: 'SQL' }).click();
  await expect(page.getByRole('group', { name: 'Code' })).toContainText('SELECT');
  const copied = await lab.sql(await page.getByRole('group', { name: 'Code' }).innerText());
  expect(copied.map((row: any) => Number(row.twice))).toEqual(sorted.filter((value) => value >= sorted[1]));
  await page.keyboard.press('Escape');

  await page.getByRole('button', { name: 'About twice' }).click();
  await page.getByRole('button', { name: 'Remove this column' }).click();
  await expectColumn(page, 0, ['M001', 'M002', 'M003']);
  expect(parameter(page, 'sort')).toBeNull();
});

test('a distribution restricts, and a summary is charted, saved, shared and pinned', async ({
  page,
  api,
}) => {
  const where = "subject_id = 'M002' and session_id = 1";
  const name = `Outcomes ${Date.now()}`;
  const counts = await column(
    `SELECT count(*) FROM behavior._trial_set__trial WHERE ${where} GROUP BY outcome ORDER BY outcome`,
  );
  await openTable(page, 'behavior/TrialSet.Trial', { where });
  await page.getByRole('button', { name: 'About outcome' }).click();
  const errors = page.getByRole('button', { name: `error: ${counts[1]} rows` });
  await expect(errors).toBeVisible();
  await expectAccessible(page);
  await errors.click();
  await expect(rowCount(page)).toHaveText(`${counts[1]} rows`);
  await page.goBack();
  await expectParameter(page, 'where', where);

  await page.getByRole('link', { name: 'Summary' }).click();
  await page.getByRole('button', { name: 'Group by outcome' }).click();
  await expect(page.getByRole('table', { name: 'Groups' }).locator('td:nth-child(2)')).toHaveText(counts);
  await page.getByRole('button', { name: 'Add a measure' }).click();
  await pick(page, 'mean(reaction');
  await page.getByRole('radio', { name: 'Line' }).click();
  await expect(page.getByRole('img', { name: /^line chart/ })).toHaveCount(2);
  await expectAccessible(page);
  await page.getByRole('radio', { name: 'Scatter' }).click();
  await expect(
    page.getByRole('img', { name: 'scatter chart of mean(reaction_time) by count' }),
  ).toBeVisible();
  await page.getByRole('radio', { name: 'Bar' }).click();

  await page.getByRole('button', { name: 'Views' }).click();
  await page.getByLabel('Name of this view').fill(name);
  await page.getByLabel('Pin to my home page').check();
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByText(`Saved “${name}”`)).toBeVisible();
  const curator = await api('curator');
  const seenByCurator = async () =>
    (await (await curator.get('/api/v1/views')).json()).views.map((view: any) => view.name);
  expect(await seenByCurator()).not.toContain(name);

  await page.getByRole('link', { name: 'Home' }).click();
  const card = page.getByRole('region', { name: 'Pinned views' }).locator('section', { hasText: name });
  await card.getByRole('img', { name: 'bar chart of count by outcome' }).locator('[data-mark="1"]').click();
  await expect(rowCount(page)).toHaveText(`${counts[1]} rows`);

  await page.getByRole('link', { name: 'Saved views' }).click();
  await page.getByRole('button', { name: `Change ${name}` }).click();
  await page.getByRole('menuitem', { name: 'Share with the lab' }).click();
  await expect.poll(seenByCurator).toContain(name);
  await expectAccessible(page);
  await page.getByRole('button', { name: `Change ${name}` }).click();
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await page.getByRole('button', { name: 'Delete the view' }).click();
  await expect(page.getByRole('link', { name })).toBeHidden();
  await expect.poll(seenByCurator).not.toContain(name);
});

test('a row’s page shows its lineage, and as context it restricts other tables', async ({ page }) => {
  await openTable(page, 'behavior/Session', { where: "subject_id = 'M004' and session_id = 1" });
  await gridCell(page, 0, 0).getByRole('link').hover();
  const [born] = await column(
    "SELECT CAST(date_of_birth AS CHAR) FROM colony.subject WHERE subject_id = 'M004'",
  );
  await expect(page.getByRole('tooltip')).toContainText(born);
  await page.getByRole('link', { name: 'Open row 1' }).click();

  const [trials] = await column(
    "SELECT count(*) FROM behavior._trial_set__trial WHERE subject_id = 'M004' AND session_id = 1",
  );
  await expect(
    page.getByRole('region', { name: 'Downstream' }).getByRole('link', { name: /^TrialSet\.Trial/ }),
  ).toContainText(`${trials} rows`);
  await expect(
    page
      .getByRole('group', { name: 'Diagram' })
      .getByRole('link', { name: `behavior.TrialSet.Trial, ${trials}` }),
  ).toBeVisible();
  await expect(page.getByRole('button', { name: /Edit|Delete|Populate/ })).toHaveCount(0);
  await expectAccessible(page);
  await page.getByRole('region', { name: 'Upstream' }).getByRole('link', { name: 'M004' }).click();
  await expect(page.getByRole('heading', { name: 'subject_id M004', exact: true })).toBeVisible();
  await page.getByRole('button', { name: 'Keep as context' }).click();

  await openTable(page, 'behavior/Session', { where: 'session_id <= 2' });
  await expectColumn(page, 0, ['M004', 'M004']);
  await page.getByRole('button', { name: 'Share' }).click();
  await page.getByRole('menuitem', { name: 'Copy link' }).click();
  const link = new URL(await page.evaluate(() => navigator.clipboard.readText()));
  expect(link.searchParams.get('where')).toBe("has colony.Subject(subject_id = 'M004') and session_id <= 2");
  await page.getByRole('button', { name: 'Clear the context' }).click();
  await expect(gridCell(page, 0, 0)).not.toHaveText('M004');
});
