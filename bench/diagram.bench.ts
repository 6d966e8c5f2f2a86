import { chromium, type Browser, type Page } from '@playwright/test';
import { loadCatalog } from '@/lib/catalog/load';
import { queries } from '@/lib/db/mysql/introspect';
import type { Db } from '@/lib/db/types';
import { chromiumOptions } from '@/testing/chromium';
import type { Lab } from '@/testing/lab';
import { createStatement, largePipeline, tablesPerSchema } from '@/testing/large-pipeline';
import { sketchTables } from '@/testing/sketch';
import { median, medianTime, type Benchmark, type Row } from './support/bench';

const drawWithDataJoint = `
  import functools, operator, time
  modules = {name: dj.VirtualModule(name, name) for name in names}
  start = time.perf_counter()
  diagram = functools.reduce(operator.add, (dj.Diagram(one.schema, context=modules) for one in modules.values()))
  assert diagram.make_dot().create_svg()
  result = (time.perf_counter() - start) * 1000
`;

// Runs in the page before its own scripts. A frame's time is taken once it has been painted.
const instruments = `
  const afterPaint = (then) => requestAnimationFrame(() => setTimeout(then));
  window.measured = { keystrokes: [], frames: [], layout: [] };
  new MutationObserver((_, observer) => {
    if (!document.querySelector('.diagram-node')) return;
    observer.disconnect();
    afterPaint(() => (measured.drawn = performance.now()));
  }).observe(document, { childList: true, subtree: true });
  addEventListener('keydown', (event) => afterPaint(() => measured.keystrokes.push(performance.now() - event.timeStamp)), true);
  window.recordFrames = (list, last) => requestAnimationFrame((now) => {
    if (last) list.push(now - last);
    if (!list.closed) recordFrames(list, now);
  });
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) {
    recordFrames((measured.layout = []));
    this.addEventListener('message', () => (measured.layout.closed = true), { once: true });
    post.call(this, message);
  };
`;

/** Creates the tables from `from` up to `to` of the synthetic pipeline, and names the schemas so far. */
async function build(lab: Lab, from: number, to: number): Promise<string[]> {
  const tables = sketchTables(largePipeline(Math.ceil(to / tablesPerSchema), lab.schema(''))).slice(0, to);
  const schemas = [...new Set(tables.map((table) => table.schema))];
  await lab.sql(schemas.map((name) => `CREATE DATABASE IF NOT EXISTS \`${name}\``).join(';'));
  for (const table of tables.slice(from)) await lab.sql(createStatement(table));
  return schemas;
}

async function countQueries(db: Db): Promise<number> {
  let count = 0;
  const query: Db['query'] = (statement, options) => (count++, db.query(statement, options));
  await loadCatalog(Object.create(db, { query: { value: query } }));
  return count;
}

/** A browser that is signed in and has nothing cached. */
async function newVisitor(browser: Browser, lab: Lab, url: string): Promise<Page> {
  const context = await browser.newContext({ baseURL: url, viewport: { width: 1440, height: 900 } });
  await context.addInitScript(instruments);
  await context.request.post('/api/v1/session', { data: lab.owner, headers: { origin: url } });
  return context.newPage();
}

async function timeToDraw(page: Page, path: string, nodes: number): Promise<number> {
  await page.goto('about:blank');
  await page.goto(path, { waitUntil: 'commit' });
  await page.waitForFunction(() => Reflect.get(window, 'measured')?.drawn, undefined, {
    timeout: 120_000,
    polling: 250,
  });
  const drawn = await page.locator('.diagram-node').count();
  if (drawn !== nodes) throw new Error(`${path} drew ${drawn} nodes, not ${nodes}.`);
  return page.evaluate('measured.drawn');
}

async function medianOf(runs: number, measure: () => Promise<number>): Promise<number> {
  const values = [];
  for (let run = 0; run < runs; run++) values.push(await measure());
  return median(values);
}

async function frameTimeWhilePanning(page: Page): Promise<number> {
  await page.mouse.move(700, 400);
  await page.mouse.down();
  await page.evaluate('recordFrames((measured.frames = []))');
  await page.mouse.move(1000, 550, { steps: 90 });
  const frames: number[] = await page.evaluate('(measured.frames.closed = true, measured.frames)');
  await page.mouse.up();
  return frames.toSorted((a, b) => a - b)[Math.floor(frames.length * 0.9)] ?? NaN;
}

async function keystrokeTime(page: Page): Promise<number> {
  await page.keyboard.press('Control+k');
  await page.getByRole('option').first().waitFor();
  await page.evaluate('measured.keystrokes = []');
  await page.keyboard.type('spike qualty', { delay: 250 });
  return Math.max(...(await page.evaluate<number[]>('measured.keystrokes')));
}

export default (async ({ lab, serve, scaled }) => {
  const size = Math.max(2, scaled(30)) * tablesPerSchema;
  const rows: Row[] = [];
  const add = (what: string, ours: number, more: Partial<Row> = {}) =>
    rows.push({ what, ours, unit: 'ms', ...more });

  await build(lab, 0, 10);
  const { db } = await lab.context();
  const queriesForTen = await countQueries(db);
  const names = await build(lab, 10, size);
  const bareTime = (runs: number) =>
    medianTime(() => Promise.all(Object.values(queries).map((query) => db.query(query))), { runs });
  const bare = await bareTime(15);
  const catalogTime = await medianTime(() => loadCatalog(db), { runs: 15 });
  add(`Cold catalog, ${size} tables`, catalogTime, {
    peer: bare,
    peerName: 'bare bulk queries',
    target: { ratioAtMost: 3 },
  });
  add(`Queries for a catalog of ${size} tables`, await countQueries(db), {
    unit: 'queries',
    peer: queriesForTen,
    peerName: '10 tables',
    target: { ratioAtMost: 1 },
  });

  const dataJoint = {
    peer: await lab.python<number>(drawWithDataJoint, { names }),
    peerName: 'dj.Diagram (2.x)',
  };
  const browser = await chromium.launch(chromiumOptions());
  try {
    const server = await serve();
    const page = await newVisitor(browser, lab, server.url);
    const expanded = '/diagram?expand=*';
    await timeToDraw(page, expanded, size);
    add(`Navigation to ${size} tables drawn`, await medianOf(5, () => timeToDraw(page, expanded, size)), {
      ...dataJoint,
      target: { timesFaster: 5 },
    });
    add('Longest frame during layout', Math.max(0, ...(await page.evaluate<number[]>('measured.layout'))), {
      target: { atMost: 100 },
    });
    add('Frame while panning them all, 90th percentile', await frameTimeWhilePanning(page), {
      target: { atMost: 34 },
    });
    add('Search, slowest keystroke to paint', await keystrokeTime(page), { target: { atMost: 100 } });
    const overviewTime = await medianOf(3, () => timeToDraw(page, '/diagram?collapse=*', names.length));
    await page.context().close();

    const firstVisit = await medianOf(3, async () => {
      const visitor = await newVisitor(browser, lab, server.url);
      return timeToDraw(visitor, expanded, size).finally(() => visitor.context().close());
    });
    add(`Navigation to ${size} tables drawn, nothing in the browser's cache`, firstVisit, dataJoint);
    await server.stop();

    const moreNames = await build(lab, size, size * 10);
    const linear = { peerName: `${size} tables`, target: { ratioAtMost: 10 } };
    add(`Cold catalog, ${size * 10} tables`, await medianTime(() => loadCatalog(db), { runs: 9 }), {
      ...linear,
      peer: catalogTime,
    });
    add(`The bare bulk queries for ${size * 10} tables`, await bareTime(9), {
      peer: bare,
      peerName: `${size} tables`,
    });
    const later = await newVisitor(browser, lab, (await serve()).url);
    const overview = () => timeToDraw(later, '/diagram?collapse=*', moreNames.length);
    await overview();
    add(`Navigation to the overview of ${size * 10} tables`, await medianOf(3, overview), {
      ...linear,
      peer: overviewTime,
    });
  } finally {
    await browser.close();
  }
  return rows;
}) satisfies Benchmark;
