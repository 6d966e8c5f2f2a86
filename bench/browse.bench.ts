import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { withParameters, type Parameters } from '@/lib/links';
import { freePort } from '@/lib/servers/process';
import type { Lab } from '@/testing/lab';
import {
  median,
  medianTime,
  peakMegabytes,
  residentMegabytes,
  time,
  type Benchmark,
  type Row,
} from './support/bench';

const pageRows = 100;
const sessionsPerSubject = 50;
const trialsPerSession = 1000;

async function declareTrials(lab: Lab, name: string, subjects: number): Promise<void> {
  await lab.python(
    `
    schema = dj.Schema(name, context=globals())

    @schema
    class Subject(dj.Manual):
        definition = "subject: int\\n---\\nsex: enum('F','M')"

    @schema
    class Session(dj.Manual):
        definition = "-> Subject\\nsession: int\\n---\\nnote: varchar(16)"

    @schema
    class Trial(dj.Manual):
        definition = """
        -> Session
        trial: int
        ---
        onset: float
        outcome: enum('hit','miss')
        stimulus: varchar(16)
        """
    `,
    { name },
  );
  await lab.sql(`USE ${name};
    INSERT INTO subject SELECT seq, 1 + seq % 2 FROM seq_1_to_${subjects};
    INSERT INTO session SELECT subject, seq, CONCAT(subject, '/', seq) FROM subject, seq_1_to_${sessionsPerSubject};
    INSERT INTO trial SELECT subject, session, seq, seq / 7, 1 + seq % 2, CONCAT('grating ', seq % 12)
      FROM session STRAIGHT_JOIN seq_1_to_${trialsPerSession};
    ANALYZE TABLE subject, session, trial`);
}

async function json<Body>(request: Promise<Response>): Promise<Body> {
  const response = await request;
  if (!response.ok) throw new Error(`${response.url}: ${await response.text()}`);
  return (await response.json()) as Body;
}

/** Milliseconds for Pharus to serve each of these pages, once signed in. */
async function pharusTimes(lab: Lab, schema: string, pages: number[]): Promise<number[]> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  // Its own command would listen on every interface.
  const start = `from pharus.server import app; app.run(host="127.0.0.1", port=${port}, threaded=False)`;
  const server = spawn(lab.pythonPath, ['-c', start], {
    cwd: lab.folder,
    env: { ...process.env, ...lab.env },
    stdio: 'ignore',
  });
  const exited = once(server, 'exit');
  try {
    while (!(await fetch(`${url}/version`).catch(() => undefined))) {
      if (server.exitCode !== null) throw new Error('Pharus did not start.');
      await sleep(200);
    }
    const { user: username, password } = lab.owner;
    const { jwt } = await json<{ jwt: string }>(
      fetch(`${url}/login`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({
          databaseAddress: `${lab.server.host}:${lab.server.port}`,
          username,
          password,
        }),
      }),
    );
    const times = [];
    for (const page of pages) {
      const route = `${url}/schema/${schema}/table/Trial/record?limit=${pageRows}&page=${page}`;
      times.push(
        await medianTime(async () => {
          const { records } = await json<{ records: unknown[] }>(
            fetch(route, { headers: { authorization: `Bearer ${jwt}` } }),
          );
          if (records.length !== pageRows) throw new Error('Pharus gave a short page.');
        }),
      );
    }
    return times;
  } finally {
    server.kill();
    await exited;
  }
}

export default (async ({ openLab, serve, scaled }) => {
  const lab = await openLab('legacy', 'pharus');
  const schema = lab.schema('browse');
  const subjects = Math.max(2, scaled(100));
  const total = subjects * sessionsPerSubject * trialsPerSession;
  const size = `${total.toLocaleString('en-US')} rows`;
  await declareTrials(lab, schema, subjects);
  const served = await serve({ lab });
  const trials = (route: string, parameters: Parameters) =>
    served.api(withParameters(`/tables/${schema}/Trial/${route}`, parameters));

  async function page(parameters: Parameters) {
    const found = await json<{ rows: unknown[]; next: string; previous: string }>(
      trials('rows', { limit: pageRows, ...parameters }),
    );
    if (found.rows.length !== pageRows) throw new Error('A page was short.');
    return found;
  }
  // The last page as a reader reaches it: by the cursor of the page before.
  const { next: after } = await page({ before: (await page({ last: true })).previous });
  const [firstTimes, lastTimes]: [number[], number[]] = [[], []];
  for (let round = 0; round < 150; round++) {
    firstTimes.push(await time(() => page({})));
    lastTimes.push(await time(() => page({ after })));
  }
  const [first, last] = [median(firstTimes), median(lastTimes)];
  const [pharusFirst, pharusLast] = await pharusTimes(lab, schema, [1, total / pageRows]);
  const againstPharus = { peerName: 'Pharus', unit: 'ms', target: { timesFaster: 25 } };
  const againstFirst = { peer: first, peerName: 'the first page', unit: 'ms' };
  const rows: Row[] = [
    { what: `First page of ${size}, over HTTP`, ours: first, peer: pharusFirst, ...againstPharus },
    { what: `Last page of ${size}, over HTTP`, ours: last, peer: pharusLast, ...againstPharus },
    { what: 'The last page against the first', ours: last, ...againstFirst, target: { ratioAtMost: 1.5 } },
  ];

  const questions = {
    'A page with `has`, keeping half of the rows': { where: "has Subject(sex = 'F')" },
    'A page with `has`, keeping the last session': {
      where: `has Session(note = '${subjects}/${sessionsPerSubject}')`,
    },
    'A page with `not has`': { where: "not has Subject(sex = 'F')" },
    'A page with a joined column': { add: 'sex: sex of Subject' },
  };
  for (const [what, query] of Object.entries(questions))
    rows.push({ what, ours: await medianTime(() => page(query)), ...againstFirst });

  for (const format of ['csv', 'jsonl', 'xlsx']) {
    // A server of its own, so that no export hides in the memory that an earlier one left.
    const fresh = await serve({ lab });
    await json(fresh.api(`/tables/${schema}/Trial/rows`));
    const before = residentMegabytes(fresh.pid);
    let lines = 0;
    let milliseconds = 0;
    const peak = await peakMegabytes(fresh.pid, async () => {
      milliseconds = await time(async () => {
        const response = await fresh.api(`/tables/${schema}/Trial/export?format=${format}`);
        if (!response.ok) throw new Error(await response.text());
        for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>)
          for (let at = chunk.indexOf(10); at !== -1; at = chunk.indexOf(10, at + 1)) lines++;
      });
    });
    if (format !== 'xlsx' && lines !== total + Number(format === 'csv'))
      throw new Error('The export missed rows.');
    await fresh.stop();
    rows.push(
      {
        what: `Memory added by exporting ${size} as ${format}`,
        ours: peak - before,
        unit: 'MB',
        target: { atMost: 150 },
      },
      { what: `Exporting ${size} as ${format}`, ours: milliseconds / 1000, unit: 's' },
    );
  }
  return rows;
}) satisfies Benchmark;
