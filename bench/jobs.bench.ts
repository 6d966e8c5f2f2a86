import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { formatCount } from '@/lib/format';
import { isActive, type Run } from '@/lib/jobs/runs/types';
import type { Progress } from '@/lib/jobs/types';
import type { Lab } from '@/testing/lab';
import type { Served } from '@/testing/serve';
import { median, time, type Bench, type Benchmark, type Row } from './support/bench';

const stepsPerSchema = 30;
const sessions = 200;
const pollMs = 2000;
const watchMs = 10_000;

async function ask<T>(served: Served, route: string, init?: RequestInit, account?: Lab['owner']): Promise<T> {
  const response = await served.api(route, init, account);
  if (!response.ok) throw new Error(`${route}: ${await response.text()}`);
  return (await response.json()) as T;
}

const pipelineOf = (lab: Lab, module: string) => ({
  settings: { pipelines: [{ python: lab.pythonPath, cwd: lab.folder, modules: [module] }] },
});

/** Schemas of sessions and chains of three computed tables, partly done, with job tables and a few errors. */
async function declareWide(lab: Lab, schemaCount: number): Promise<string[]> {
  const schemas = Array.from({ length: schemaCount }, (_, index) => lab.schema(`wide${index}`));
  const steps = Array.from({ length: stepsPerSchema }, (_, step) => step);
  const parent = (step: number) => (step % 3 ? `__step${step - 1}` : 'session');
  // DataJoint reads every foreign key again for each job table that it declares, so it declares one and SQL the rest.
  for (const schema of schemas) {
    const tables = steps.map(
      (
        step,
      ) => `CREATE TABLE __step${step} (subject int NOT NULL, session int NOT NULL, value double NOT NULL,
          PRIMARY KEY (subject, session), FOREIGN KEY (subject, session) REFERENCES ${parent(step)} (subject, session) ON UPDATE CASCADE);
        INSERT INTO __step${step} SELECT subject, session, 0 FROM ${parent(step)} ORDER BY 1, 2 LIMIT ${sessions - 1 - step};`,
    );
    await lab.sql(`CREATE SCHEMA ${schema}; USE ${schema};
      CREATE TABLE session (subject int NOT NULL, session int NOT NULL, PRIMARY KEY (subject, session));
      INSERT INTO session SELECT seq DIV 10, seq MOD 10 FROM seq_1_to_${sessions}; ${tables.join('')}`);
  }
  const code = `
import datajoint as dj
steps = []
for index, name in enumerate(${JSON.stringify(schemas)}):
    schema = dj.Schema(name)
    for number in range(${stepsPerSchema}):
        steps.append(schema(type(f"Step{number}", (dj.Computed,), {"__module__": __name__, "definition": ""})))
        globals()[f"Step{index}_{number}"] = steps[-1]
`;
  writeFileSync(path.join(lab.folder, 'wide.py'), code);
  await lab.python('import wide; steps = [step() for step in wide.steps]; steps[0].jobs');
  for (const schema of schemas) {
    const copies = steps
      .slice(Number(schema === schemas[0]))
      .map((step) => `CREATE TABLE ${schema}.\`~~step${step}\` LIKE ${schemas[0]}.\`~~step0\`;`);
    await lab.sql(`${copies.join('')} INSERT INTO ${schema}.\`~~step3\` (subject, session, status, priority, error_message)
      VALUES (${sessions / 10}, 0, 'error', 5, 'OSError: the raw file is truncated')`);
  }
  return schemas;
}

/** The time of an answer in which every table was counted after the question. */
async function timeFreshStatus(served: Served, expected: number[][]): Promise<number> {
  for (let restMs = pollMs; ; restMs *= 1.5) {
    await sleep(restMs);
    const askedAt = Date.now();
    const { tables } = await ask<Progress>(served, '/progress?wait=120');
    const ms = Date.now() - askedAt;
    if (tables.some(({ countedAt }) => Date.parse(countedAt!) < askedAt)) continue;
    const sorted = (pairs: unknown[][]) => pairs.map(String).sort().join(' ');
    if (sorted(tables.map(({ remaining, total }) => [remaining, total])) !== sorted(expected))
      throw new Error('Our counts differ from progress()');
    return ms;
  }
}

async function status(lab: Lab, served: Served): Promise<Row[]> {
  const progress = () => lab.python<number[][]>('result = [list(step.progress()) for step in steps]');
  const expected = await progress();
  await ask(served, '/catalog');
  // This reads the pipeline's code, which is no part of counting.
  await ask(served, '/runnable-tables');
  const firstMs = await time(() => ask(served, '/progress?wait=300'));
  const [ours, theirs]: [number[], number[]] = [[], []];
  for (let round = 0; round < 11; round++) {
    // Each after a rest, as ours must be, and so that neither runs into the other's work.
    await sleep(pollMs / 2);
    theirs.push(await time(progress));
    ours.push(await timeFreshStatus(served, expected));
  }
  const peer = { peer: median(theirs), peerName: 'DataJoint 2 progress() on each', unit: 'ms' };
  return [
    {
      what: `Status of ${formatCount(expected.length)} computed tables of ${sessions} keys, counted afresh, with their jobs`,
      ours: median(ours),
      ...peer,
      target: { timesFaster: 3 },
    },
    {
      what: 'The same at the first look, which also checks for rows without a parent',
      ours: firstMs,
      ...peer,
    },
  ];
}

/** Each page asks what the home page asks, as often, and at a moment of its own. */
async function openPages(lab: Lab, served: Served): Promise<Row> {
  const rowsRead = async () =>
    (await lab.sql(`SHOW GLOBAL STATUS LIKE 'Handler_read%'`)).reduce(
      (sum, row) => sum + Number(row.Value),
      0,
    );
  async function cost(pages: number): Promise<number> {
    await sleep(pollMs);
    const [before, end] = [await rowsRead(), Date.now() + watchMs];
    const watch = async (route: string, page: number) => {
      for (await sleep((page * pollMs) / pages); Date.now() < end; await sleep(pollMs))
        await ask(served, route);
    };
    const routes = ['/progress?wait=0.5', '/jobs/activity', '/runs?limit=3'];
    await Promise.all(
      routes.flatMap((route) => Array.from({ length: pages }, (_, page) => watch(route, page))),
    );
    return (await rowsRead()) - before;
  }
  return {
    what: `Rows that the database reads in ${watchMs / 1000} s for 50 open home pages`,
    ours: await cost(50),
    peer: await cost(1),
    peerName: 'One open page',
    unit: 'rows',
    target: { ratioAtMost: 1.5 },
  };
}

/** A lock stands for any count that takes long. Each round has a new account, of which nothing is known yet. */
async function slowTable(lab: Lab, served: Served, schemas: string[]): Promise<Row> {
  async function untilCounted(locked: boolean): Promise<number> {
    const account = await lab.account(Object.fromEntries(schemas.map((schema) => [schema, ['select']])));
    await ask(served, '/catalog', {}, account);
    if (locked) await lab.sql(`LOCK TABLES ${schemas[0]}.__step2 WRITE`);
    const ms = await time(async () => {
      for (;;) {
        const { tables } = await ask<Progress>(served, '/progress?wait=0.1', {}, account);
        if (tables.filter(({ state }) => state !== 'counted').length === Number(locked)) return;
      }
    });
    await lab.sql('UNLOCK TABLES');
    return ms;
  }
  const delays = [];
  for (let round = 0; round < 3; round++)
    delays.push((await untilCounted(true)) - (await untilCounted(false)));
  return {
    what: `Delay to the first status of the other ${formatCount(schemas.length * stepsPerSchema - 1)} tables, while one never answers`,
    ours: Math.max(median(delays), 0),
    unit: 'ms',
    target: { atMost: 1000 },
  };
}

/** Keys that take no work, so that nothing hides our own cost. */
async function populate({ openLab, serve }: Bench, keys: number): Promise<Row> {
  const lab = await openLab('modern');
  const schema = lab.schema('quick');
  const code = `
import datajoint as dj
schema = dj.Schema("${schema}")

@schema
class Item(dj.Manual):
    definition = "item : int32"

@schema
class Square(dj.Computed):
    definition = "-> Item\\n---\\nsquare : int64"
    def make(self, key):
        self.insert1({**key, "square": key["item"] ** 2})
`;
  writeFileSync(path.join(lab.folder, 'quick.py'), code);
  await lab.python(
    `import quick; quick.Item.insert((item,) for item in range(${keys})); quick.Square().jobs`,
  );
  const served = await serve({ lab, ...pipelineOf(lab, 'quick') });
  await ask(served, '/progress');

  async function ours(): Promise<number> {
    const askedAt = Date.now();
    const body = JSON.stringify({ table: `${schema}.Square` });
    const { id } = await ask<Run>(served, '/runs', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    // As often as the run's page asks, so the end is read from the run and not from our noticing it.
    for (;;) {
      await sleep(1000);
      const { status, finishedAt } = await ask<Run>(served, `/runs/${id}`);
      if (!isActive(status)) return Date.parse(finishedAt!) - askedAt;
    }
  }
  const theirs = () =>
    promisify(execFile)(lab.pythonPath, ['-c', 'import quick; quick.Square.populate(reserve_jobs=True)'], {
      cwd: lab.folder,
      env: { ...process.env, ...lab.env },
    });
  async function timeAll(measure: () => Promise<number>): Promise<number> {
    await lab.sql(`TRUNCATE ${schema}.__square; TRUNCATE ${schema}.\`~~square\``);
    const ms = await measure();
    const [{ made }] = await lab.sql(`SELECT COUNT(*) AS made FROM ${schema}.__square`);
    if (Number(made) !== keys) throw new Error(`Only ${made} of ${keys} keys were made`);
    return ms;
  }
  const [ourTimes, theirTimes]: [number[], number[]] = [[], []];
  for (let round = 0; round < 5; round++) {
    theirTimes.push(await timeAll(() => time(theirs)));
    ourTimes.push(await timeAll(ours));
  }
  return {
    what: `Populate ${formatCount(keys)} keys with one worker, from the request to the run's end`,
    ours: median(ourTimes),
    peer: median(theirTimes),
    peerName: 'populate(reserve_jobs=True) from a shell',
    unit: 'ms',
    target: { ratioAtMost: 1.15 },
  };
}

export default (async (bench) => {
  const { lab, serve, scaled } = bench;
  const schemas = await declareWide(lab, scaled(13));
  const served = await serve(pipelineOf(lab, 'wide'));
  const rows = [...(await status(lab, served)), await openPages(lab, served)];
  await served.stop();
  // Without the code, so that no Python starts for each new account.
  const plain = await serve();
  rows.push(await slowTable(lab, plain, schemas));
  await plain.stop();
  return [...rows, await populate(bench, scaled(2000))];
}) satisfies Benchmark;
