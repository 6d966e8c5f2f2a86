import { readdirSync, readFileSync } from 'node:fs';
import { withParameters } from '@/lib/links';
import { scriptsOf } from '@/testing/page-scripts';
import { expect, expectAccessible, signIn, test } from './support/test';

const unit = (id: number) =>
  JSON.stringify({ subject_id: 'M001', session_id: 4, recording_id: 1, paramset_id: 1, unit_id: id });
const table = '/tables/[schema]/[table]';

/** For each page of the app, an address on the demo and some text that it shows once it has loaded. */
const pages: Record<string, [address: string, text: string]> = {
  '/': ['/', 'Needs attention'],
  '/api-guide': ['/api-guide', 'curl'],
  '/diagram': ['/diagram?select=ephys.Sorting', 'SortingParams'],
  '/history': ['/history', 'Any action'],
  '/jobs': ['/jobs', 'truncated'],
  '/jobs/matrix': ['/jobs/matrix', 'M002'],
  '/runs': ['/runs', 'GrowthCurve'],
  '/runs/[id]': ['/runs/RUN', 'Succeeded'],
  '/schemas/[schema]': ['/schemas/ephys', 'SortingTask'],
  '/views': ['/views', 'Saved views'],
  [table]: ['/tables/ephys/Sorting.Unit?columns=unit_id,spike_times,waveform', 'float64'],
  [`${table}/definition`]: ['/tables/ephys/Sorting/definition', 'noise_level'],
  [`${table}/enter`]: ['/tables/colony/Litter/enter', 'Litter.Pup'],
  [`${table}/enter-many`]: ['/tables/ephys/Recording/enter-many', 'Table to fill'],
  [`${table}/history`]: ['/tables/colony/Cage/history', 'Any action'],
  [`${table}/import`]: ['/tables/colony/Weighing/import', 'Excel template'],
  [`${table}/populate`]: ['/tables/ephys/Sorting/populate', 'Bring this up to date'],
  [`${table}/row`]: [withParameters('/tables/ephys/Sorting.Unit/row', { key: unit(1) }), 'Recording'],
  [`${table}/summary`]: ['/tables/behavior/Session/summary?by=task', 'training'],
  [`${table}/value`]: [
    withParameters('/tables/ephys/Sorting.Unit/value', { key: unit(1), attribute: 'waveform' }),
    'Maximum',
  ],
  [`${table}/value/compare`]: [
    withParameters('/tables/ephys/SortingParams/value/compare', {
      attribute: 'params',
      keys: '[{"paramset_id":1},{"paramset_id":2}]',
    }),
    'threshold',
  ],
};
/** Pages outside the shell, which sign-in.spec.ts and outage.spec.ts put in their states. */
const doorways = ['/sign-in', '/unavailable'];

test('the pages below are all the pages there are', () => {
  const found = readdirSync('app', { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('page.tsx'))
    .map((file) => `/${file.replace('(app)/', '').replace(/\/?page\.tsx$/, '')}`);
  expect([...Object.keys(pages), ...doorways].sort()).toEqual(found.sort());
});

for (const [colorScheme, width] of [
  ['light', 390],
  ['dark', 1440],
] as const)
  test(`every page is accessible and fits, ${colorScheme} and ${width} pixels wide`, async ({
    page,
    api,
  }) => {
    test.slow();
    const data = { table: 'colony.GrowthCurve', where: "subject_id = 'M001'" };
    const run = await (await (await api('admin')).post('/api/v1/runs', { data })).json();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    await page.goto('/sign-in');
    await expectAccessible(page);
    await signIn(page, 'admin');
    for (const [address, text] of Object.values(pages))
      await test.step(address, async () => {
        await page.goto(address.replace('RUN', run.id));
        await expect(page.getByRole('main')).toContainText(text);
        await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
        await expectAccessible(page);
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      });
  });

test('the icon is also where a browser looks when a page names none', async ({ request }) => {
  const response = await request.get('/favicon.ico');
  expect(response.status()).toBe(200);
  expect(await response.text()).toBe(readFileSync('app/icon.svg', 'utf8'));
});

test('a table page loads no diagram, plot or spreadsheet code, which their own pages do', async ({
  page,
}) => {
  await signIn(page, 'admin');
  const heavyCodeOf = async (name: string) => (await scriptsOf(page, pages[name][0])).heavyCode;
  expect(await heavyCodeOf(table)).toEqual([]);
  expect(await heavyCodeOf('/diagram')).toEqual(['diagram']);
  await page.goto('about:blank');
  const plot = withParameters('/tables/colony/GrowthCurve/value', {
    key: '{"subject_id":"M001"}',
    attribute: 'ages',
  });
  expect((await scriptsOf(page, plot)).heavyCode).toEqual(['plot']);
});
