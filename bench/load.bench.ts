import { setTimeout as sleep } from 'node:timers/promises';
import { median, residentMegabytes, type Benchmark } from './support/bench';
import { openBrowser, type Answer } from './support/browsing-crowd';

const people = 50;
const outageMs = 5000;
const afterOutageMs = 15_000;

const percentile = (answers: Answer[], fraction: number): number =>
  answers.map(({ ms }) => ms).sort((a, b) => a - b)[Math.floor(answers.length * fraction)]!;

export default (async ({ lab, serve, restartDatabase, scale, scaled }) => {
  const pipeline = { schema: lab.schema('load'), subjects: scaled(100), sessions: 20, trials: 500 };
  const { schema, subjects, sessions, trials } = pipeline;
  await lab.python(
    `
    schema = dj.Schema(name, context=globals())

    @schema
    class Subject(dj.Manual):
        definition = "subject: int32"

    @schema
    class Session(dj.Manual):
        definition = "-> Subject\\nsession: int32\\n---\\nlabel: varchar(20)\\ntrace: <blob>"

    @schema
    class Trial(dj.Manual):
        definition = "-> Session\\ntrial: int32\\n---\\nonset: float64\\noutcome: enum('hit', 'miss')\\nlabel: varchar(20)"

    @schema
    class Score(dj.Computed):
        definition = "-> Session"

    Subject.insert((n,) for n in range(1, subjects + 1))
    Session.insert1((1, 0, "", np.append(np.sin(np.arange(2000) / 50), 4321)))
    `,
    { name: schema, subjects },
  );
  await lab.sql(`USE ${schema};
    INSERT INTO session SELECT u.subject, s.seq, CONCAT('s', u.subject, '-', s.seq, '.'), first.trace
      FROM subject u, seq_1_to_${sessions} s, session first;
    DELETE FROM session WHERE session = 0;
    INSERT INTO trial SELECT subject, session, t.seq, t.seq / 7, 1 + t.seq % 2, label FROM session, seq_1_to_${trials} t ORDER BY 1, 2, 3`);
  const served = await serve();
  const browsers = [];
  for (let person = 1; person <= people; person++)
    browsers.push(
      await openBrowser(served.url, await lab.account({ [schema]: ['select'] }), pipeline, person),
    );

  const alone: Answer[] = [];
  for (let click = 0; click < 400; click++) alone.push(await browsers[0]!.click());

  const [answers, stop] = [[] as Answer[], new AbortController()];
  const browsing = Promise.all(browsers.map(({ browse }) => browse(stop.signal, answers)));
  const seconds = Math.round(300 * Math.min(scale, 1));
  const memory: number[] = [];
  while (memory.length < seconds) memory.push(await sleep(1000).then(() => residentMegabytes(served.pid)));
  const steady = answers.splice(0);

  await restartDatabase(() => sleep(outageMs));
  const backAt = performance.now();
  await sleep(afterOutageMs);
  stop.abort();
  await browsing;

  const fifth = (place: number) => median(memory.slice((seconds * (place - 1)) / 5, (seconds * place) / 5));
  const failures = answers.filter(({ outcome }) => outcome !== 'right');
  if (failures.length === 0) throw new Error('Nobody noticed the outage');
  const crowd = `${people} people for ${seconds} s`;
  return [
    {
      what: `${crowd}: failed or wrong answers among ${steady.length.toLocaleString('en-US')}`,
      ours: steady.filter(({ outcome }) => outcome !== 'right').length,
      unit: '',
      target: { atMost: 0 },
    },
    {
      what: `${crowd}: answer time, 95th percentile`,
      ours: percentile(steady, 0.95),
      peer: percentile(alone.slice(100), 0.95),
      peerName: 'one person',
      unit: 'ms',
    },
    {
      what: `${crowd}: memory in the last fifth`,
      ours: fifth(5),
      peer: fifth(2),
      peerName: 'the second fifth',
      unit: 'MB',
      target: { ratioAtMost: 1.1 },
    },
    {
      what: `Database restarted under that load: of ${failures.length} failures, those that did not say so`,
      ours: failures.filter(({ outcome }) => outcome === 'wrong').length,
      unit: '',
      target: { atMost: 0 },
    },
    {
      what: 'Database restarted under that load: from its return to the last failure',
      ours: Math.max(0, failures.at(-1)!.endedAt - backAt),
      unit: 'ms',
      target: { atMost: 5000 },
    },
  ];
}) satisfies Benchmark;
