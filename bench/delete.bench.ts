import type { Generation } from '@/lib/catalog/types';
import { median, time, type Benchmark, type Row } from './support/bench';

const trialsPerSession = 5000;

export default (async ({ openLab, serve, scale, scaled }) => {
  const rounds = scale > 1 ? 3 : 11;
  const sessions = scaled(200);
  const rows: Row[] = [];
  for (const generation of ['legacy', 'modern'] satisfies Generation[]) {
    const lab = await openLab(generation);
    const name = lab.schema('cascade');
    const version = await lab.python<string>(
      `
      schema = dj.Schema(name, context=globals())

      @schema
      class Subject(dj.Manual):
          definition = "subject: int"

      @schema
      class Session(dj.Manual):
          definition = "-> Subject\\nsession: int"

      @schema
      class Trials(dj.Imported):
          definition = "-> Session"

          class Trial(dj.Part):
              definition = "-> master\\ntrial: int\\n---\\nonset: float"

      quiet = {"safemode": False} if dj.__version__.startswith("0.") else {"prompt": False}
      result = dj.__version__
      `,
      { name },
    );
    // A fresh table each time, so that no delete pays for purging the one before.
    const fill = () =>
      lab.sql(`USE ${name}; TRUNCATE _trials__trial;
        INSERT INTO subject VALUES (1);
        INSERT INTO session SELECT 1, seq FROM seq_1_to_${sessions};
        INSERT INTO _trials SELECT * FROM session;
        INSERT INTO _trials__trial SELECT 1, s.seq, t.seq, t.seq / 7 FROM seq_1_to_${sessions} s, seq_1_to_${trialsPerSession} t ORDER BY 2, 3`);
    const served = await serve({ lab });
    const ours = async (): Promise<void> => {
      const response = await served.api(`/tables/${name}/Subject/rows?where=subject=1`, { method: 'DELETE' });
      const { tables } = (await response.json()) as { tables: { count: number }[] };
      if (tables.at(-1)?.count !== sessions * trialsPerSession) throw new Error('The cascade missed rows');
    };
    const theirs = () => lab.python('(Subject & "subject = 1").delete(**quiet)');
    await served.api(`/tables/${name}/Subject/rows?where=subject=0`, { method: 'DELETE' });

    const [ourTimes, theirTimes]: [number[], number[]] = [[], []];
    for (let round = 0; round < rounds; round++) {
      await fill();
      ourTimes.push(await time(ours));
      await fill();
      theirTimes.push(await time(theirs));
    }
    await served.stop();
    rows.push({
      what: `Delete a subject with ${(sessions * trialsPerSession).toLocaleString('en-US')} trials below it`,
      ours: median(ourTimes),
      peer: median(theirTimes),
      peerName: `DataJoint ${version} delete`,
      unit: 'ms',
      target: { ratioAtMost: 1 },
    });
  }
  return rows;
}) satisfies Benchmark;
