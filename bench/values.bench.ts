import { readFileSync } from 'node:fs';
import path from 'node:path';
import { decodeBlob } from '@/lib/values/blob/decode';
import type { ValueView } from '@/lib/values/blob/views';
import { median, medianTime, time, type Benchmark, type Row } from './support/bench';

export default (async ({ lab, serve, scaled }) => {
  const count = scaled(12_500) * 1000;
  const size = `${(count * 8) / 1e6} MB`;
  await lab.sql('SET GLOBAL max_allowed_packet = 1073741824');
  const unpackMs = await lab.python<number>(
    `
    import statistics, timeit
    schema = dj.Schema(name)

    @schema
    class Recording(dj.Manual):
        definition = """
        id: int
        ---
        samples: <blob>
        """

    @schema
    class Trial(dj.Manual):
        definition = """
        trial: int
        ---
        outcome: varchar(16)
        """

    samples = np.random.default_rng(0).normal(size=count)
    Recording.insert1(dict(id=1, samples=samples))
    Recording.insert1(dict(id=2, samples=samples.reshape(1000, -1)))
    Trial.insert(dict(trial=trial, outcome='hit') for trial in range(1000))
    packed = dj.blob.pack(samples)
    open('packed.bin', 'wb').write(packed)
    result = 1000 * statistics.median(timeit.repeat(lambda: dj.blob.unpack(packed), number=1, repeat=7))
    `,
    { name: lab.schema('values'), count },
  );
  const packed = readFileSync(path.join(lab.folder, 'packed.bin'));
  const rows: Row[] = [
    {
      what: `Decode a ${size} array`,
      ours: await medianTime(() => decodeBlob(packed)),
      peer: unpackMs,
      peerName: 'DataJoint unpack',
      unit: 'ms',
      target: { ratioAtMost: 1 },
    },
  ];

  const server = await serve();
  const get = async (route: string) => {
    const response = await server.api(`/tables/${lab.schema('values')}/${route}`);
    if (!response.ok) throw new Error(await response.text());
    return response.text();
  };
  const open = async (id: number, plot: string) => {
    const address = `attribute=samples&where=id=${id}`;
    const view = await get(`Recording/value/view?${address}`);
    const { content } = JSON.parse(view) as ValueView;
    if (content.kind !== 'value') throw new Error(view);
    const route = `Recording/value/${plot}?${address}&version=${content.version}`;
    return { route, kilobytes: (view.length + (await get(route)).length) / 1000 };
  };
  const small = { unit: 'KB', target: { atMost: 200 } };
  rows.push({
    what: 'Its heat map, as a matrix, before gzip',
    ours: (await open(2, 'plane')).kilobytes,
    ...small,
  });
  const { route, kilobytes } = await open(1, 'lines');
  rows.push(
    { what: 'Its plot, before gzip', ours: kilobytes, ...small },
    {
      what: 'Zoom into the plot',
      ours: await medianTime(() => get(`${route}&from=0&to=${count / 10}`)),
      unit: 'ms',
    },
    {
      what: 'Read it from the database and plot it',
      ours: await medianTime(() => open(1, 'lines'), { runs: 3, warmups: 0 }),
      peer: await medianTime(() => lab.python("(Recording & {'id': 1}).fetch1('samples')"), {
        runs: 3,
        warmups: 0,
      }),
      peerName: 'DataJoint fetch1 alone',
      unit: 'ms',
    },
  );

  const page = () => get('Trial/rows?limit=100');
  const usual = await medianTime(page, { runs: 200, warmups: 100 });
  const during: number[] = [];
  let opening = true;
  const paging = (async () => {
    while (opening) during.push(await time(page));
  })();
  for (let round = 0; round < 3; round++) await open(1, 'lines');
  opening = false;
  await paging;
  const meanwhile = { peer: usual, peerName: 'otherwise idle', unit: 'ms' };
  rows.push(
    {
      what: 'A table page meanwhile, median',
      ours: median(during),
      ...meanwhile,
      target: { ratioAtMost: 2 },
    },
    { what: 'A table page meanwhile, slowest', ours: Math.max(...during), unit: 'ms' },
  );
  return rows;
}) satisfies Benchmark;
