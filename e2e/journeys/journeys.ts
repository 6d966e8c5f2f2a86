import type { Page } from '@playwright/test';
import { workbookOf } from '@/testing/read-sheet';
import { applyCondition, beginCondition, expectParameter, gridRows, hydrated } from '../support/grid';
import { search } from '../support/search';
import { expect, signIn, test } from '../support/test';
import type { Pipeline, Site, TableName } from './site';

const pups = Array.from({ length: 8 }, (_, at) => `P${at + 1}`);
const days = Array.from({ length: 30 }, (_, at) => at);
/** 1 September 2025, as Excel counts days. */
const firstDay = 45_901;

const field = (page: Page, name: string) => page.getByLabel(name, { exact: true });
const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
const tab = (page: Page, name: string) =>
  page.getByRole('navigation', { name: 'Pages of this table' }).getByRole('link', { name }).click();

function monthOfWeights(key: string): Buffer {
  const text = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (pup: string, day: number) =>
    `<row>${text(pup)}<c s="1"><v>${firstDay + day}</v></c><c><v>${9 + day / 10}</v></c></row>`;
  const head = `<row>${[key.toUpperCase(), 'Weighed on', 'Weight'].map(text).join('')}</row>`;
  const rows = pups.flatMap((pup) => days.map((day) => row(pup, day)));
  return Buffer.from(workbookOf({ September: head + rows.join('') }));
}

async function actOnFirstRow(page: Page, action: 'Edit' | 'Delete') {
  await hydrated(page.getByRole('grid'));
  await page.getByRole('checkbox', { name: 'Select row 1', exact: true }).check();
  await page.getByRole('region', { name: 'Selected rows' }).getByRole('button', { name: action }).click();
  return page.getByRole('dialog');
}

/** What four people come to do, each from the home page and without typing an address. */
export function testJourneys({ open, spikes, subjects, weighings, sessions, failures }: Pipeline): void {
  let site: Site;
  test.beforeAll(async () => {
    test.setTimeout(240_000);
    site = await open();
  });
  test.afterAll(() => site?.close());

  const named = ([schema, table]: TableName) => `${site.schema(schema)}.${table}`;

  async function arrive(page: Page, who: 'viewer' | 'curator' | 'operator') {
    await signIn(page, site[who], site.url);
    await page.goto(site.url);
  }

  async function findTable(page: Page, table: TableName) {
    await (await search(page, named(table))).first().click();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(named(table));
    await hydrated(page.getByRole('search', { name: /^Restrict/ }));
  }

  async function restrictToSubject(page: Page, subject: string) {
    const builder = await beginCondition(page, subjects.key);
    await builder.getByLabel(`Value of ${subjects.key}`).fill(subject);
    await applyCondition(page);
    await expectParameter(page, 'where', `${subjects.key} = '${subject}'`);
    await expect(page.locator('[role=grid][aria-busy=true]')).toHaveCount(0);
  }

  test('a student finds the spikes, plots one unit, and takes the query to a notebook', async ({ page }) => {
    await arrive(page, 'viewer');
    const found = await search(page, spikes.search);
    await found.filter({ hasText: `${spikes.attribute} defined in ${named(spikes.table)}` }).click();
    await expect(page.getByRole('group', { name: 'Definition' })).toContainText(spikes.attribute);
    await tab(page, 'Rows');
    await hydrated(page.getByRole('search', { name: /^Restrict/ }));
    await restrictToSubject(page, spikes.subject);
    const shown = await gridRows(page).count();

    await page.locator(`[role=grid] a[href*="attribute=${spikes.attribute}"]`).first().click();
    await expect(page.getByRole('figure', { name: spikes.figure }).locator('canvas')).toBeVisible();
    await page.goBack();

    await button(page, 'Share').click();
    await page.getByRole('menuitem', { name: 'Copy as code' }).click();
    const code = page.getByRole('group', { name: 'Code' });
    await expect(code).toContainText(spikes.subject);
    const notebook = `${await code.innerText()}\nresult = [row[key] for row in rows]`;
    expect(shown).toBeGreaterThan(1);
    expect(await site.lab.python(notebook, { key: subjects.key })).toEqual(Array(shown).fill(spikes.subject));
  });

  test('a curator enters a litter, imports and corrects weights, and undoes a delete', async ({ page }) => {
    test.slow();
    await arrive(page, 'curator');

    await test.step('a litter of eight', async () => {
      await findTable(page, subjects.table);
      await tab(page, 'Enter');
      await hydrated(page.getByRole('form', { name: 'New Subject' }));
      for (const [name, value] of Object.entries(subjects.parents)) await field(page, name).fill(value);
      await field(page, subjects.born).fill('2025-08-10');
      await field(page, subjects.born).press('Alt+p');
      await field(page, subjects.key).focus();
      for (const [at, pup] of pups.entries()) {
        await expect(field(page, subjects.key)).toBeFocused();
        await page.keyboard.type(pup);
        await field(page, 'sex').selectOption(at % 2 ? 'M' : 'F');
        await field(page, 'sex').press('Control+Enter');
        await expect(page.getByRole('link', { name: `${subjects.key} = ${pup}` })).toBeVisible();
      }
    });

    await test.step('a month of weights from Excel, with one corrected', async () => {
      await findTable(page, weighings);
      await tab(page, 'Import');
      const file = { name: 'September.xlsx', mimeType: '', buffer: monthOfWeights(subjects.key) };
      await page.getByLabel('File to import').setInputFiles(file);
      await button(page, 'Import 240 rows').click();
      await expect(page.getByText('240 rows imported')).toBeVisible();

      await tab(page, 'Rows');
      await hydrated(page.getByRole('search', { name: /^Restrict/ }));
      await restrictToSubject(page, 'P3');
      const dialog = await actOnFirstRow(page, 'Edit');
      await dialog.getByRole('textbox', { name: /^weight/ }).fill('8.7');
      await dialog.getByRole('button', { name: 'Save', exact: true }).click();
      await expect(gridRows(page).first()).toContainText(/P3.*2025-09-01.*8\.7/);
      const [stored] = await site.lab
        .sql(`SELECT CONCAT_WS(' ', COUNT(*), MAX(weighed_on), SUM(weight)) AS facts
        FROM ${site.schema(weighings[0])}.weighing WHERE ${subjects.key} LIKE 'P_'`);
      expect(stored.facts).toBe('240 2025-09-30 2507.7');
    });

    await test.step('a wrong session, deleted and put back', async () => {
      const stored = () =>
        Promise.all(sessions.handEntered.map((table) => site.lab.sql(`SELECT * FROM ${named(table)}`)));
      const before = await stored();
      await findTable(page, sessions.table);
      const dialog = await actOnFirstRow(page, 'Delete');
      await expect(dialog.getByRole('region', { name: 'Entered by hand' })).toBeVisible();
      await expect(dialog.getByRole('region', { name: 'Results' })).toBeVisible();
      await expect(dialog).toContainText(
        sessions.belowResults ? `Rows of ${sessions.belowResults} that` : 'kept for',
      );
      const confirmation = dialog.getByLabel(/^Type .* to confirm/);
      if (await confirmation.isVisible()) await confirmation.fill(sessions.table[1]);
      await dialog.getByRole('button', { name: /^Delete [\d,]+ rows/ }).click();
      await expect(page.getByText(/^Deleted [\d,]+ rows/)).toBeVisible();
      const lost = (await stored()).map((rows, at) => before[at].length - rows.length);
      expect(Math.min(...lost)).toBeGreaterThan(0);
      await button(page, 'Undo').click();
      await expect(page.getByText(/^Put back \d+ row/)).toBeVisible();
      await expect(page.getByText('Still kept: 1 row')).toHaveCount(sessions.belowResults ? 1 : 0);
      expect(await stored()).toEqual(before);
    });
  });

  test('a PI on a phone finds which sessions are stuck, and why', async ({ page }) => {
    await page.setViewportSize({ width: 390, height: 844 });
    await arrive(page, 'viewer');
    const group = page.getByRole('region', { name: 'Needs attention' }).getByRole('listitem').first();
    await expect(group.getByText(failures.cause)).toBeInViewport();
    for (const subject of failures.subjects) await expect(group).toContainText(subject);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

    await page.getByRole('link', { name: 'Matrix' }).click();
    await page.getByLabel('Only with failures').check();
    const failed = new RegExp(`^${failures.table[1]} for ${failures.subjects[0]}.*: failed`);
    await page.getByRole('link', { name: failed }).first().click();
    await expect(page.getByRole('region', { name: 'Failed' }).getByRole('listitem').first()).toContainText(
      failures.cause,
    );
  });

  test('an operator retries the failures, and brings the table up to date', async ({ page }) => {
    test.slow();
    site.mend();
    await arrive(page, 'operator');
    const attention = page.getByRole('region', { name: 'Needs attention' });
    await attention.getByRole('listitem').first().getByRole('button', { name: 'Retry all' }).click();
    await button(page, /^Retry \d+ keys/).click();
    await button(page, 'Populate').click();
    await page.getByLabel(/^Bring this up to date/).check();
    await page.getByRole('list', { name: 'What the run would take' }).waitFor();
    await button(page, /^(Start run|Populate \d+ keys)/).click();
    await expect(page.getByRole('heading', { level: 1 })).toContainText('Succeeded', { timeout: 180_000 });

    await page.getByRole('link', { name: 'Home' }).click();
    await expect(page.getByRole('listitem', { name: named(failures.table) })).toContainText(
      /(\d+) of \1(?!\d)/,
    );
    await expect(attention).not.toContainText(named(failures.table));
  });
}
