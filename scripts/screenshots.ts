import { mkdirSync } from 'node:fs';
import { chromium, type Page } from '@playwright/test';
import { withParameters } from '@/lib/links';
import { chromiumOptions } from '@/testing/chromium';
import { startFreshDemo } from '@/testing/fresh-demo';
import { build } from './build/build';

const FOLDER = 'docs/screenshots';
const recording = JSON.stringify({ subject_id: 'M001', session_id: 4, recording_id: 1 });

/** Each brings the page into the state that its picture shows. */
const scenes: Record<string, (page: Page) => Promise<void>> = {
  async diagram(page) {
    await page.goto(withParameters('/diagram', { show: 'behavior + ephys', select: 'ephys.Sorting' }));
    await page.getByRole('button', { name: /^ephys.LFP, .* done/ }).waitFor();
  },
  async home(page) {
    await page.goto('/');
    await page.getByRole('region', { name: 'Needs attention' }).getByRole('listitem').first().waitFor();
  },
  async blob(page) {
    await page.goto(withParameters('/tables/ephys/LFP/value', { attribute: 'mean_lfp', key: recording }));
    await page.getByRole('figure').locator('canvas').waitFor();
  },
  async delete(page) {
    await page.goto('/tables/behavior/Session', { waitUntil: 'networkidle' });
    await page.getByRole('checkbox', { name: 'Select row 4', exact: true }).check();
    await page.getByRole('region', { name: 'Selected rows' }).getByRole('button', { name: 'Delete' }).click();
    await page.getByRole('region', { name: 'Entered by hand' }).waitFor();
  },
};

await build(console.log, { checkTypes: false });
mkdirSync(FOLDER, { recursive: true });
const demo = await startFreshDemo();
const browser = await chromium.launch(chromiumOptions());
try {
  const page = await browser.newPage({ baseURL: demo.url, viewport: { width: 1440, height: 900 } });
  await page.request.post('/api/v1/session', { data: { user: 'admin', password: 'admin-demo' } });
  for (const [name, arrange] of Object.entries(scenes)) {
    await arrange(page);
    // Previews, counts and the camera settle after the page itself.
    await page.waitForTimeout(2000);
    await page.screenshot({ path: `${FOLDER}/${name}.png` });
    console.log(`Wrote ${FOLDER}/${name}.png`);
  }
} finally {
  await browser.close();
  await demo.stop();
}
