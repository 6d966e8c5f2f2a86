import { readFileSync } from 'node:fs';
import { createStatement, largePipeline } from '@/testing/large-pipeline';
import { sketchTables } from '@/testing/sketch';
import { openDemoLab } from './support/demo';
import { expect, expectAccessible, signIn, test } from './support/test';

const node = (page, name) => page.getByRole('button', { name: new RegExp(`^${name}, \\w+ table`) });
const expression = (page) => page.getByRole('combobox', { name: 'Tables to show' });
const parameter = (page, name) => expect.poll(() => new URL(page.url()).searchParams.get(name));
const tablesDrawn = (page) =>
  expect.poll(() =>
    page.locator('[data-node^="table:"]').evaluateAll((nodes) =>
      nodes
        .map((one) => one.ariaLabel.split(',')[0])
        .sort()
        .join(' '),
    ),
  );

test('selecting a table lights its lineage and opens its panel, and the link keeps both', async ({
  page,
}) => {
  await signIn(page, 'curator');
  await page.goto('/diagram');
  await expect(node(page, 'ephys.LFP')).toHaveAccessibleName(/\d+ of .*\d+ done/);
  await expectAccessible(page);

  await node(page, 'behavior.Session').click();
  await parameter(page, 'select').toBe('behavior.Session');
  await page.reload();
  const panel = page.getByRole('complementary', { name: 'behavior.Session' });
  await expect(panel.getByRole('group', { name: 'Definition' })).toContainText('-> colony.Subject');
  await expect(panel.getByRole('link', { name: 'Enter' })).toBeVisible();
  await expect(node(page, 'colony.Weighing')).toHaveAttribute('data-dimmed');
  for (const lit of ['colony.Line', 'ephys.LFP'])
    await expect(node(page, lit)).not.toHaveAttribute('data-dimmed');
  await expectAccessible(page);

  await panel.getByRole('list', { name: 'Parents' }).getByRole('button', { name: 'Subject' }).click();
  await expect(node(page, 'colony.Subject')).toHaveAttribute('aria-pressed', 'true');
  await page.goBack();
  await expect(panel).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(panel).toBeHidden();
  await node(page, 'colony.Cage').dblclick();
  await expect(page).toHaveURL(/\/tables\/colony\/Cage$/);
});

test('algebra by typing and by pointing', async ({ page }) => {
  await signIn(page, 'viewer');
  await page.goto('/diagram?show=colony.Weighing');
  await tablesDrawn(page).toBe('colony.Weighing');
  await page.getByRole('button', { name: /^Show parents of colony.Weighing/ }).click();
  await tablesDrawn(page).toBe('colony.Subject colony.Weighing lab.Member');
  await expect(expression(page)).toHaveValue('colony.Weighing + (colony.Weighing - 1)');

  await expression(page).fill('behavior.Sesion - 1');
  await expression(page).press('Enter');
  await expect(page.getByRole('alert').filter({ hasText: 'Did you mean behavior.Session?' })).toBeVisible();
  await tablesDrawn(page).toBe('colony.Subject colony.Weighing lab.Member');

  await expression(page).fill('breedingp');
  await expression(page).press('Tab');
  await expression(page).press('Enter');
  await tablesDrawn(page).toBe('colony.BreedingPair');
  await page.getByRole('button', { name: 'Add a level of parents' }).click();
  await parameter(page, 'show').toBe('colony.BreedingPair - 1');
  await expect(node(page, 'colony.Subject')).toBeVisible();
  await page.locator('[data-edge]').getByText('dam').hover();
  await expect(page.getByRole('tooltip').filter({ hasText: 'dam ← subject_id' })).toBeVisible();

  await node(page, 'colony.Subject').click();
  const panel = page.getByRole('complementary', { name: 'colony.Subject' });
  await expect(panel.getByRole('link', { name: 'Browse' })).toBeVisible();
  await expect(panel.getByRole('link', { name: 'Enter' })).toBeHidden();
  await panel.getByRole('button', { name: 'Paths to…' }).click();
  await page.getByRole('combobox', { name: 'Paths to a table' }).fill('LFP');
  await page.keyboard.press('Enter');
  await tablesDrawn(page).toBe('behavior.Session colony.Subject ephys.LFP ephys.Recording');
  await panel.getByRole('button', { name: 'Leave out' }).click();
  await tablesDrawn(page).toBe('behavior.Session ephys.LFP ephys.Recording');

  await page.goto('/diagram?show=nowhere');
  await expect(page.getByText('There is no schema or table nowhere')).toBeVisible();
});

test('the keyboard moves, selects, zooms and opens', async ({ page }) => {
  await signIn(page, 'viewer');
  await page.goto('/diagram?show=paths(colony.Subject, ephys.LFP)&stubs=false&direction=right');
  await node(page, 'colony.Subject').focus();
  await page.keyboard.press('ArrowRight');
  await expect(node(page, 'behavior.Session')).toBeFocused();
  await page.keyboard.press('-');
  await parameter(page, 'at').toMatch(/^\d+,\d+,0\.\d+$/);
  await page.keyboard.press('c');
  await expect(page.getByRole('button', { name: 'Expand schema behavior' })).toBeFocused();
  await page.keyboard.press('Space');
  await expect(node(page, 'behavior.Session')).toBeFocused();
  await page.keyboard.press('Space');
  await parameter(page, 'select').toBe('behavior.Session');
  await page.keyboard.press('Enter');
  await expect(page).toHaveURL(/\/tables\/behavior\/Session$/);
});

test('job status comes and goes without moving a node', async ({ page }) => {
  await signIn(page, 'viewer');
  await page.goto('/diagram?show=ephys&status=false');
  await expect(node(page, 'ephys.LFP')).toHaveAccessibleName('ephys.LFP, imported table');
  const places = () =>
    page
      .locator('.react-flow__node, .react-flow__viewport')
      .evaluateAll((all) => all.map((one) => one.style.transform));
  const before = await places();
  await page.getByRole('button', { name: 'View', exact: true }).click();
  await page.getByRole('menuitemcheckbox', { name: 'Job status' }).click();
  await expect(node(page, 'ephys.LFP')).toHaveAccessibleName(/done/);
  expect(await places()).toEqual(before);
});

test('the context row is counted in the tables that it reaches', async ({ page, api }) => {
  await signIn(page, 'viewer');
  await page.goto(`/tables/colony/Subject/row?key=${encodeURIComponent('{"subject_id":"M007"}')}`);
  await page.getByRole('button', { name: /as.*context/i }).click();
  const counted = await (
    await api('viewer')
  ).get("/api/v1/tables/colony/Weighing/count?where=subject_id='M007'");
  await page.goto('/diagram?show=colony');
  await expect(node(page, 'colony.Weighing')).toHaveAccessibleName(
    new RegExp(`, ${(await counted.json()).count} in the context`),
  );
});

test('exports stand alone', async ({ page }) => {
  await signIn(page, 'viewer');
  await page.goto('/diagram?show=colony');
  const save = async (format) => {
    await page.getByRole('button', { name: 'Export' }).click();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('menuitem', { name: `Save as ${format}` }).click(),
    ]);
    return readFileSync(await download.path());
  };
  const svg = (await save('SVG')).toString();
  expect(svg).toMatch(/text-decoration="underline" fill="#[0-9a-f]{6}">Subject</);
  expect(svg).not.toMatch(/var\(|color-mix/);
  const png = await save('PNG');
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect(Math.abs(png.readUInt32BE(16) - 2 * Number(/width="(\d+)"/.exec(svg)[1]))).toBeLessThan(3);
  expect((await save('Mermaid')).toString()).toContain('"dam=subject_id"');
});

test('a large pipeline opens as an overview of its schemas', async ({ page }) => {
  const lab = await openDemoLab();
  try {
    const tables = sketchTables(largePipeline(5, lab.schema('')));
    for (const name of new Set(tables.map(({ schema }) => schema))) await lab.sql(`CREATE DATABASE ${name}`);
    await lab.sql(tables.map(createStatement).join(';'));
    await signIn(page, lab.owner);
    await page.goto('/diagram?status=false');
    await expect(page.locator('[data-node]')).toHaveCount(5);
    await page.getByRole('button', { name: `Expand schema ${lab.schema('session')}` }).click();
    await expect(page.locator('[data-node^="table:"]')).toHaveCount(20);

    await page.getByRole('button', { name: 'Schemas' }).click();
    await page.getByRole('menuitem', { name: 'Expand all' }).click();
    await expect(page.locator('[data-node^="table:"]')).toHaveCount(100);
    await expect(page.getByRole('img', { name: 'Minimap' })).toBeVisible();
    await page.getByRole('button', { name: 'Zoom out' }).click({ clickCount: 3, delay: 250 });
    await expect(page.locator('[data-node] text').first()).toBeHidden();
    await page.close();
  } finally {
    await lab.close();
  }
});

test('the legend names the notation, and a panel shows all ancestors or descendants', async ({ page }) => {
  await signIn(page, 'viewer');
  await page.goto('/diagram?show=ephys.Sorting&select=ephys.Sorting&status=false');
  await page.getByRole('button', { name: 'Legend' }).click();
  await expect(page.getByRole('dialog', { name: 'How to read the diagram' })).toContainText(
    /One to one.*One to many.*Reference.*Nullable.*Unique.*Renamed/,
  );
  await page.keyboard.press('Escape');
  const panel = page.getByRole('complementary', { name: 'ephys.Sorting' });
  await panel.getByRole('button', { name: 'Ancestors' }).click();
  await expect(node(page, 'colony.Subject')).toBeVisible();
  await expect(node(page, 'opto.Tagging')).toBeHidden();
  await panel.getByRole('button', { name: 'Descendants' }).click();
  await expect(node(page, 'opto.Tagging')).toBeVisible();
  await expect(node(page, 'colony.Subject')).toBeHidden();
  await page.getByRole('radio', { name: 'Left-right' }).click();
  await parameter(page, 'direction').toBe('right');

  await page.goto('/diagram?show=colony&status=false&at=9000,9000,1');
  await expect(page.getByRole('group', { name: 'Legend' })).toBeVisible();
  await expect(node(page, 'colony.Subject')).not.toBeInViewport();
  await page.getByRole('button', { name: 'Fit to the screen' }).click();
  await expect(node(page, 'colony.Subject')).toBeInViewport();
});
