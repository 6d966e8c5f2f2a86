import { chromium } from '@playwright/test';
import { chromiumOptions } from '@/testing/chromium';
import { scriptsOf } from '@/testing/page-scripts';
import type { Benchmark } from './support/bench';

export default (async ({ lab, serve }) => {
  const schema = lab.schema('scripts');
  await lab.python(
    `
    @dj.Schema(name)
    class Trace(dj.Manual):
        definition = "id: int32\\n---\\nsamples: <blob>"

    Trace.insert1((1, np.arange(9.0)))
    `,
    { name: schema },
  );
  const { url } = await serve();
  const browser = await chromium.launch(chromiumOptions());
  try {
    const load = async (address: string) => {
      const page = await browser.newPage({ baseURL: url });
      await page.request.post('/api/v1/session', { data: lab.owner });
      return scriptsOf(page, address);
    };
    const [plain, table] = [await load('/api-guide'), await load(`/tables/${schema}/Trace`)];
    return [
      {
        what: 'JavaScript of a table page, gzipped',
        ours: table.gzipKilobytes,
        peer: plain.gzipKilobytes,
        peerName: 'a page of text in the same shell',
        unit: 'KB',
      },
      {
        what: 'Of diagram, plot and spreadsheet code, the kinds in it',
        ours: table.heavyCode.length,
        unit: '',
        target: { atMost: 0 },
      },
    ];
  } finally {
    await browser.close();
  }
}) satisfies Benchmark;
