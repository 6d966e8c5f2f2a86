import { search } from './support/search';
import { expect, expectAccessible, signIn, test } from './support/test';

test('search finds a table despite a typo, and an attribute with its heirs', async ({ page }) => {
  await signIn(page, 'viewer');
  await page.goto('/schemas/lab');
  let results = await search(page, 'breedng_pair');
  await expect(results.first()).toContainText('colony.BreedingPair');

  await search(page, 'zebrafish');
  await expect(page.getByText('Nothing matches “zebrafish”.')).toBeVisible();

  results = await search(page, 'subjectId');
  await expect(results.first()).toContainText('subject_id defined in colony.Subject');
  await expect(results.filter({ hasText: 'colony.BreedingPair as sire' })).toBeVisible();
  await expectAccessible(page);
  await results.filter({ hasText: 'more that inherit it' }).first().click();
  await expect(results.filter({ hasText: 'ephys.LFP' })).toBeVisible();

  await results.filter({ hasText: 'Show them on the diagram' }).first().click();
  await expect(page.getByRole('combobox', { name: 'Tables to show' })).toHaveValue(
    'inheriting(colony.Subject, subject_id)',
  );
  await expect(page.getByRole('button', { name: /^ephys.LFP,/ })).toBeAttached();
  await expect(page.getByRole('button', { name: /^lab.Rig,/ })).toHaveCount(0);

  await page.keyboard.press('ControlOrMeta+k');
  await expect(page.getByRole('dialog').getByRole('combobox')).toBeVisible();
  await search(page, 'opto');
  await page.keyboard.press('Enter');
  await expect(page).toHaveURL(/\/schemas\/opto$/);
});

test("a schema's page lists its tables, and a definition links to its parents'", async ({ page }) => {
  await signIn(page, 'viewer');
  await page.goto('/schemas/colony');
  await expect(page.getByRole('table').getByRole('link', { name: 'Litter.Pup' })).toBeVisible();
  await expect(
    page.getByRole('group', { name: 'Diagram' }).getByRole('link', { name: 'colony.Weighing' }),
  ).toBeVisible();
  await expectAccessible(page);

  await page.goto('/tables/colony/BreedingPair/definition');
  const definition = page.getByRole('group', { name: 'Definition' });
  await expect(definition).toContainText('-> Subject.proj(dam="subject_id")');
  await expect(page.getByRole('group', { name: 'Diagram' })).toBeVisible();
  await expectAccessible(page);
  await definition.getByRole('link', { name: 'Subject' }).first().click();
  await expect(page).toHaveURL(/\/tables\/colony\/Subject\/definition$/);
});
