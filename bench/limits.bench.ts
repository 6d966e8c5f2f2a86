import { strToU8, zipSync } from 'fflate';
import { withParameters } from '@/lib/links';
import { peakMegabytes, residentMegabytes, time, type Benchmark, type Row } from './support/bench';

const heapMegabytes = 256;
const megabyte = 2 ** 20;

/** What is past a limit, the route below the table, and the request. */
type Excess = [what: string, route: string, init?: () => RequestInit];

const rows = (query: Record<string, string>) => withParameters('rows', query);
const post = (body: () => string | Uint8Array) => () => ({ method: 'POST', body: body() as BodyInit });
const list = <Item>(length: number, item: (at: number) => Item) =>
  Array.from({ length }, (_, at) => item(at));
const blob = (id: number) => `value?attribute=data&where=id=${id}`;

const excesses: Excess[] = [
  ['A restriction of 64 KB and a byte', rows({ where: `note = '${'x'.repeat(64 * 1024 - 8)}'` })],
  ['A restriction of 33 levels', rows({ where: `${'not ('.repeat(33)}id = 1${')'.repeat(33)}` })],
  ['A page of 1,001 rows', rows({ limit: '1001' })],
  ['33 added columns', rows({ add: list(33, (at) => `c${at}: id + 1`).join() })],
  ['A summary of 10,001 groups', 'summary?by=id&limit=10001'],
  ['A blob of 512 MB and a few bytes', blob(1)],
  ['A blob of 101 levels', blob(2)],
  ['A JSON body of 64 MB and a byte', 'rows', post(() => ' '.repeat(64 * megabyte + 1))],
  [
    'An insert of 200,001 rows',
    'rows',
    post(() => JSON.stringify({ rows: list(200_001, (id) => ({ id })) })),
  ],
  [
    'An edit of 1,001 rows',
    'edit',
    post(() => JSON.stringify({ rows: list(1001, (id) => ({ key: { id } })), set: { note: 'x' } })),
  ],
  ['An import of 100 MB and a byte', 'import', post(() => Buffer.alloc(100 * megabyte + 1, 'id\n'))],
  ['An import of 1,000,001 rows', 'import', post(() => `id\n${list(1_000_001, (at) => at + 9).join('\n')}`)],
  [
    'A workbook that inflates to 512 MB and a byte',
    'import',
    post(() =>
      zipSync(
        { 'xl/workbook.xml': strToU8('<workbook/>'), 'xl/big.xml': new Uint8Array(512 * megabyte + 1) },
        { level: 1 },
      ),
    ),
  ],
];

export default (async ({ lab, serve }) => {
  const schema = lab.schema('limits');
  await lab.python(
    `
    @dj.Schema(name)
    class Sample(dj.Manual):
        definition = "id: int32\\n---\\nnote = null: varchar(20)\\ndata = null: <blob>"

    nested = 1
    for _ in range(101):
        nested = [nested]
    Sample.insert([(1, None, np.zeros(2**26 + 1)), (2, None, nested)])
    `,
    { name: schema },
  );
  const served = await serve({ env: { NODE_OPTIONS: `--max-old-space-size=${heapMegabytes}` } });
  const send = (route: string, init?: RequestInit) => served.api(`/tables/${schema}/Sample/${route}`, init);
  // The first request to a route loads its code.
  for (const [, route, init] of excesses) await send(route.split('?')[0]!, init && { method: 'POST' });

  const before = residentMegabytes(served.pid);
  let peak = before;
  const results: Row[] = [];
  for (const [what, route, init] of excesses) {
    const request = init?.();
    let ours = 0;
    const refuse = async () => {
      const response = await send(route, request);
      const text = await response.text();
      if (![400, 413].includes(response.status) || !/limit|most|more than|over|too big/i.test(text))
        throw new Error(`${what} was answered with ${response.status}: ${text.slice(0, 300)}`);
    };
    peak = Math.max(peak, await peakMegabytes(served.pid, async () => (ours = await time(refuse))));
    results.push({ what: `Refusal: ${what}`, ours, unit: 'ms', target: { atMost: 2000 } });
  }
  const { count } = (await (await send('count')).json()) as { count: number };
  if (count !== 2) throw new Error('A refused request changed the table');
  return [
    ...results,
    {
      what: `Most memory during those refusals, with the heap capped at ${heapMegabytes} MB`,
      ours: peak,
      peer: before,
      peerName: 'before them',
      unit: 'MB',
      target: { atMost: 2 * heapMegabytes },
    },
  ];
}) satisfies Benchmark;
