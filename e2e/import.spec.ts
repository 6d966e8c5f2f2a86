import { readFileSync } from 'node:fs';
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
});
test.afterAll(() => lab.close());

async function openImport(page: Page) {
  await signIn(page, lab.owner);
  await page.goto(`/tables/${entry.schema}/Mouse/import`);
  await expect(page.getByRole('link', { name: 'Excel template' })).toBeVisible();
}

test('a file is mapped, asked about and corrected in place, then imported', async ({ page }) => {
  await openImport(page);
  const text =
    'Weighing day\n\nMouse;Sex;Born;Weight;Room\ni1;female;01/02/2024;20,5;a\ni2;female;03/04/2024;21;a\nm1;F;;;b\n';
  await page
    .getByLabel('File to import')
    .setInputFiles({ name: 'mice.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
  await page.getByLabel('Attribute for column Weight').selectOption('grams');
  await page.getByRole('button', { name: 'Ignore it' }).click();
  await page.getByRole('button', { name: 'Day first: 1 February 2024' }).click();

  await expect(page.getByText('3 problems in 3 rows')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Import', exact: true })).toBeDisabled();
  await expect(page.getByLabel('sex, row 4')).toHaveAccessibleDescription(/must be one of/);
  await expectAccessible(page);
  await page.getByLabel('sex, row 4').fill('F');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Change “female” to “F” in 1 more row' }).click();
  await page.getByRole('button', { name: 'Leave out row 6' }).click();
  expect(await entry.rows('Mouse', "mouse like 'i%'")).toEqual([]);

  await page.getByRole('button', { name: 'Import 2 rows' }).click();
  await expect(page.getByText('2 rows imported into Mouse')).toBeVisible();
  expect(await entry.rows('Mouse', "mouse like 'i%'")).toMatchObject([
    { mouse: 'i1', sex: 'F', born: '2024-02-01', grams: '20.5' },
    { mouse: 'i2', sex: 'F', born: '2024-04-03', grams: '21.0' },
  ]);
});

test('pasted cells update stored rows, after their differences are shown', async ({ page }) => {
  await openImport(page);
  await expectAccessible(page);
  await page.getByLabel('Paste cells').fill('mouse\tgrams\nm2\t30\n');
  await page.getByLabel('Rows stored already').selectOption('Update them');
  await expect(page.getByRole('table', { name: 'Differences' }).getByRole('row').nth(1)).toHaveText(
    /mouse = m2.*grams.*NULL.*30\.0/,
  );
  await page.getByRole('button', { name: 'Import 1 row' }).click();
  await expect(page.getByText('1 row updated')).toBeVisible();
  expect(await entry.rows('Mouse', "mouse = 'm2'")).toMatchObject([{ sex: 'M', grams: '30.0' }]);
});

test('a litter is pasted, and given the values that its pups share', async ({ page }) => {
  await openImport(page);
  await page.getByLabel('Paste cells').fill('Mouse\tTag\nl1\t11\nl2\t12\n');
  await expect(page.getByText('The file has no column for sex')).toBeVisible();
  await page.getByRole('button', { name: 'Give every row the same value' }).click();
  await page.getByLabel('sex', { exact: true }).selectOption('F');
  await page.getByLabel('born', { exact: true }).fill('2024-05-06');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Apply' }).click();
  await page.getByRole('button', { name: 'Import 2 rows' }).click();
  await expect(page.getByText('2 rows imported into Mouse')).toBeVisible();
  const shared = { sex: 'F', born: '2024-05-06' };
  expect(await entry.rows('Mouse', "mouse like 'l%'")).toMatchObject([
    { ...shared, tag: 11 },
    { ...shared, tag: 12 },
  ]);
});

test('the API takes a file as its body, and names the parameter that a refused one needs', async ({
  api,
}) => {
  const client = await api(lab.owner);
  const post = async (query: string) => {
    const response = await client.post(`/api/v1/tables/${entry.schema}/Mouse/import?${query}`, {
      data: 'mouse,sex,born,x\napi1,F,01/02/2024,1\n',
    });
    return [response.status(), await response.json()];
  };
  const refusal = (text: string) => [400, { error: { message: expect.stringContaining(text) } }];
  expect(await post('')).toMatchObject(refusal('ignoreExtra=true'));
  expect(await post('ignoreExtra=true')).toMatchObject(refusal('dateOrder=dmy'));
  for (const dryRun of [true, false])
    expect(await post(`ignoreExtra=true&dateOrder=mdy&dryRun=${dryRun}`)).toMatchObject([
      200,
      { inserted: 1 },
    ]);
  expect(await post('ignoreExtra=true&dateOrder=mdy')).toMatchObject([
    409,
    { error: { code: 'duplicate', details: { problems: [{ row: 2 }] } } },
  ]);
});

test('the template is downloaded, and stored rows are skipped only if they match', async ({ page }) => {
  await openImport(page);
  const saving = page.waitForEvent('download');
  await page.getByRole('link', { name: 'CSV template' }).click();
  expect(readFileSync(await (await saving).path(), 'utf8').trim()).toBe('mouse,sex,born,grams,tag,note');

  await page.getByLabel('Paste cells').fill('mouse\tsex\nm1\tF\nm2\tF\ns1\tM\n');
  await page.getByRole('button', { name: 'Skip rows that match what is stored' }).click();
  await expect(page.getByText('1 problem in 1 row')).toBeVisible();
  await page.getByRole('button', { name: 'Leave out row 3' }).click();
  await expect(page.getByText('No problems: 1 new, 1 skipped.')).toBeVisible();
});
