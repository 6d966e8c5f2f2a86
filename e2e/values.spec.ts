import { readFileSync } from 'node:fs';
import type { Lab } from '@/testing/lab';
import { openDemoLab } from './support/demo';
import { expect, expectAccessible, signIn, test } from './support/test';

let lab: Lab;
const tableOf = (name: string) => `/tables/${lab.schema('values')}/${name}`;
const viewer = (table: string, id: number, attribute: string) =>
  `${tableOf(table)}/value?attribute=${attribute}&key=${encodeURIComponent(JSON.stringify({ id }))}`;

test.beforeAll(async () => {
  lab = await openDemoLab({ generation: 'legacy' });
  await lab.python(
    `
    import pathlib
    schema = dj.Schema(name)
    dj.config['stores'] = {'elsewhere': dict(protocol='file', location='.')}

    @schema
    class Trace(dj.Manual):
        definition = """
        id: int
        ---
        signal: longblob
        times=null: longblob
        params=null: longblob
        stack=null: longblob
        kept=null: blob@elsewhere
        """

    @schema
    class Paper(dj.Manual):
        definition = """
        id: int
        ---
        file=null: attach
        figure=null: longblob
        """

    for id in (1, 2):
        signal = np.sin(np.arange(50_000) / 900) * id
        signal[[31_337, 40_000]] = 25, np.nan
        trials = np.rec.fromrecords([(n, n / 4) for n in range(250)], names='trial,rt')
        params = dict(name='fast', filter=dict(order=2 + id, band=[300, 6000]), trials=trials)
        Trace.insert1(dict(id=id, signal=signal, times=np.arange(50_000) / 1000, params=params,
                           stack=np.arange(5 * 8 * 8).reshape(5, 8, 8), kept=[id]))
    Trace.insert1(dict(id=3, signal=[0]))
    dj.conn().query(f"UPDATE {Trace.full_table_name} SET \`signal\` = 'mYm' WHERE id = 3")

    script = '<script>document.title = "ran"</script>'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><rect width="40" height="40"/>{script}</svg>'
    for id, (file, text) in enumerate({'page.html': script, 'drawing.svg': svg, 'paper.pdf': '%PDF-1.4'}.items(), 1):
        pathlib.Path(file).write_text(text)
        Paper.insert1(dict(id=id, file=file))
    title = dict(text='Tuning <a href="/sign-in">curve</a>')
    Paper.update1(dict(id=1, figure=dict(data=[dict(type='scatter', y=np.array([1., 4, 2]))], layout=dict(title=title))))
    `,
    { name: lab.schema('values') },
  );
});
test.afterAll(() => lab?.close());
test.beforeEach(({ page }) => signIn(page, lab.owner));

test('the grid previews each blob, and one that fails spoils only its cell', async ({ page }) => {
  await page.goto(tableOf('Trace'));
  await expect(page.getByRole('link', { name: /float64 \[50000\]/ })).toHaveCount(4);
  await expect(page.getByRole('link', { name: 'Damaged' })).toHaveCount(1);
  await page.getByRole('columnheader', { name: /kept/ }).scrollIntoViewIfNeeded();
  await expect(page.getByRole('link', { name: 'Store not configured' })).toHaveCount(2);
  await page.getByRole('link', { name: 'Damaged' }).click();
  await expect(page.getByText(/does not begin with a DataJoint header/)).toBeVisible();
  await expect(page.getByRole('link', { name: 'Download' })).toBeVisible();
});

test('a vector is a plot that zooms, goes against another attribute and downloads', async ({ page }) => {
  await page.goto(viewer('Trace', 1, 'signal'));
  await expect(page.getByText('50,000 points, thinned')).toBeVisible();
  await expect(page.locator('dl')).toContainText(/Maximum25.*NaN1/);
  await expectAccessible(page);

  await page.getByLabel('Against').selectOption('times');
  await expect(page.getByRole('figure')).toContainText('times');
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  const box = (await page.locator('.u-over').boundingBox())!;
  await page.mouse.move(box.x + box.width * 0.6, box.y + 50);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width * 0.65, box.y + 50, { steps: 3 });
  await page.mouse.up();
  await expect(page).toHaveURL(/from=(29|30)/);
  await page.reload();
  await expect(page.getByText(/^2,\d{3} points\./)).toBeVisible();

  await page.getByRole('button', { name: 'Download' }).click();
  const saving = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'CSV' }).click();
  const download = await saving;
  expect(download.suggestedFilename()).toBe('Trace-1-signal.csv');
  expect(readFileSync(await download.path(), 'utf8').split('\r\n')[31_337]).toBe('25');
});

test('a dict is a tree, whose records are a table', async ({ page }) => {
  await page.goto(viewer('Trace', 1, 'params'));
  const parts = page.getByRole('list', { name: 'Parts' });
  await expect(parts).toContainText('[300, 6000]');
  await parts.getByRole('button', { name: 'trials', exact: true }).click();
  await page.getByRole('button', { name: 'Next rows' }).click();
  await expect(page.getByRole('row', { name: '101 101 25.25' })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'rt', exact: true }).click();
  await expect(page.getByRole('figure', { name: 'Plot of rt' })).toBeVisible();
  await page.goBack();
  await expect(page.getByRole('row', { name: '101 101 25.25' })).toBeVisible();
});

test('a stack is a heat map with a slider, and gives the number under the pointer', async ({ page }) => {
  await page.goto(viewer('Trace', 1, 'stack'));
  await page.getByRole('slider', { name: 'Index along axis 0' }).fill('3');
  await expect(page.getByLabel('Bottom of the scale')).toHaveAttribute('placeholder', '192');
  const map = page.getByRole('img', { name: 'Heat map of stack' });
  const { width, height } = (await map.boundingBox())!;
  await map.hover({ position: { x: (width * 2.5) / 8, y: (height * 1.5) / 8 } });
  await expect(page.getByText('Row 1, column 2: 202')).toBeVisible();
  await expectAccessible(page);
});

test('selected rows are overlaid, and their parameters compared', async ({ page }) => {
  await page.goto(tableOf('Trace'));
  await page.getByRole('checkbox', { name: 'Select the loaded rows' }).check();
  await page.getByRole('button', { name: 'Compare' }).click();
  await page.getByRole('menuitem', { name: 'signal' }).click();
  await expect(page.getByRole('figure', { name: 'Plot of signal in 2 rows' })).toContainText('id = 2');
  await expect(page.getByText(/id = 3 is left out.*damaged/)).toBeVisible();
  await page.getByLabel('Attribute').selectOption('params');
  await expect(page.getByRole('table', { name: 'Differences' }).locator('tbody tr')).toHaveText([
    'filter › order34',
  ]);
  await expectAccessible(page);
});

test('figures and files show in place, and nothing in them runs', async ({ page, allowConsole }) => {
  await page.goto(viewer('Paper', 1, 'figure'));
  const figure = page.getByRole('figure', { name: 'Plotly figure' });
  await expect(figure.locator('.point')).toHaveCount(3);
  await expect(figure.locator('.gtitle')).toContainText('Tuning');
  await expect(figure.locator('.gtitle a')).toHaveCount(0);

  await page.getByLabel('Attribute').selectOption('file');
  await expect(page.getByRole('group', { name: 'Text' })).toContainText('<script>');
  await page.goto(viewer('Paper', 2, 'file'));
  await expect(page.getByRole('img', { name: 'drawing.svg' })).toHaveJSProperty('naturalWidth', 40);

  const inline = (id: number) => `/api/v1${viewer('Paper', id, 'file')}&format=original&inline=true`;
  const [html, pdf] = await Promise.all(
    [1, 3].map(async (id) => (await page.request.get(inline(id))).headers()),
  );
  expect(html['content-disposition']).toMatch(/^attachment/);
  expect([html['content-type'], pdf['content-type']]).toEqual([
    'application/octet-stream',
    'application/pdf',
  ]);
  allowConsole(/Blocked script execution/);
  await page.goto(inline(2));
  expect(await page.evaluate(() => [document.title, window.origin])).toEqual(['', 'null']);
});

test('a matrix is also lines or numbers, and downloads as .npy', async ({ page }) => {
  await page.goto(viewer('Trace', 1, 'stack'));
  await page.getByRole('radio', { name: 'Lines' }).click();
  await expect(page.getByRole('figure', { name: 'Plot of stack' }).locator('canvas')).toBeVisible();
  await page.getByRole('radio', { name: 'Numbers' }).click();
  await expect(page.getByRole('row', { name: '1 8 9 10 11 12 13 14 15' })).toBeVisible();
  await page.getByRole('button', { name: 'Download' }).click();
  const saving = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'NumPy' }).click();
  expect(readFileSync(await (await saving).path(), 'latin1')).toMatch(/^\x93NUMPY.*'shape': \(5, 8, 8\)/s);
});

test('a stored folder is listed, and its files open', async ({ page }) => {
  await signIn(page, 'viewer');
  const key = JSON.stringify({ subject_id: 'M001', session_id: 4, recording_id: 1, paramset_id: 1 });
  await page.goto(`/tables/ephys/Sorting/value?attribute=sorter_output&key=${encodeURIComponent(key)}`);
  const files = page.getByRole('table', { name: 'Files' }).getByRole('button');
  await expect(files).toHaveText(['params.json', 'sorter.log', 'templates.npy']);
  await files.nth(1).click();
  await expect(page.getByRole('group', { name: 'Text' })).toContainText(/\d+ units found/);
});
