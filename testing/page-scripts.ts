import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';

/** Text that survives minifying in each kind of heavy code. */
const marks = {
  diagram: 'react-flow__',
  plot: 'u-over',
  figure: 'plotly-notifier',
  spreadsheet: 'xl/workbook.xml',
};

/** The scripts that a page loads until its network is quiet, in a browser that has none cached. */
export async function scriptsOf(page: Page, address: string) {
  const loading: Promise<string>[] = [];
  page.on('response', (response) => {
    if (new URL(response.url()).pathname.endsWith('.js')) loading.push(response.text());
  });
  await page.goto(address, { waitUntil: 'networkidle' });
  page.removeAllListeners('response');
  const texts = await Promise.all(loading);
  return {
    gzipKilobytes: texts.reduce((sum, text) => sum + gzipSync(text).length, 0) / 1000,
    heavyCode: Object.entries(marks).flatMap(([kind, mark]) =>
      texts.some((text) => text.includes(mark)) ? [kind] : [],
    ),
  };
}
