import type { Generation } from '@/lib/catalog/types';
import { mostRows } from '@/lib/curation/import/types';
import { formatCount } from '@/lib/format';
import type { Lab } from '@/testing/lab';
import type { Served } from '@/testing/serve';
import { median, medianTime, time, type Bench, type Benchmark, type Row } from './support/bench';

const rounds = 3;
const daysPerSubject = 100;

/** DataJoint is given its rows ready in memory; Pipedeck gets them as a file to read, check and record. */
const declare = `
  import csv, datetime, decimal, io
  schema = dj.Schema(name, context=globals())

  @schema
  class Subject(dj.Manual):
      definition = "subject: varchar(16)\\n---\\nsex: enum('F','M')\\nborn: date\\nnote: varchar(100)"

  @schema
  class Weighing(dj.Manual):
      definition = "-> Subject\\nday: date\\n---\\nweight: decimal(4,1)\\nwater: float\\nscore: int\\nnote: varchar(100)"

  rows = [
      dict(subject=f"M{at // days + 1:07}", day=datetime.date(2024, 1, 1) + datetime.timedelta(at % days),
           weight=decimal.Decimal(180 + at % 97) / 10, water=round(0.5 + at % 89 / 70, 3), score=at % 5, note=f"scale {at % 7}")
      for at in range(count)
  ]
  file = io.StringIO()
  writer = csv.DictWriter(file, rows[0])
  writer.writeheader()
  writer.writerows(rows)
  result = dict(version=dj.__version__, csv=file.getvalue())
`;

async function openColony(
  { openLab, serve }: Bench,
  generation: Generation,
  count: number,
  subjects: number,
) {
  const lab = await openLab(generation);
  const name = lab.schema('colony');
  const made = await lab.python<{ version: string; csv: string }>(declare, {
    name,
    count,
    days: daysPerSubject,
  });
  await lab.sql(`USE ${name}; INSERT INTO subject SELECT CONCAT('M', LPAD(seq, 7, '0')), 1 + seq % 2,
    '2023-01-01' + INTERVAL seq % 300 DAY, CONCAT('litter ', seq DIV 8) FROM seq_1_to_${subjects}`);
  return { ...made, lab, name, served: await serve({ lab }) };
}

async function importRows(served: Served, name: string, body: BodyInit, count: number): Promise<void> {
  const answer = await (await served.api(`/tables/${name}/Weighing/import`, { method: 'POST', body })).json();
  if (answer.inserted !== count)
    throw new Error(`The import failed: ${JSON.stringify(answer).slice(0, 500)}`);
}

const emptied = (lab: Lab, name: string) => lab.sql(`TRUNCATE ${name}.weighing`);

async function pickerRows(served: Served, name: string, subjects: number): Promise<Row[]> {
  const last = `M${String(subjects).padStart(7, '0')}`;
  const searches = { opens: '', 'finds the last by its name': last, 'finds that nothing matches': 'no such' };
  const rows: Row[] = [];
  for (const [what, search] of Object.entries(searches)) {
    const ours = await medianTime(async () => {
      const answer = await (await served.api(`/tables/${name}/Subject/choices?search=${search}`)).json();
      if (answer.exact !== Number(search === last))
        throw new Error(`The picker failed: ${JSON.stringify(answer)}`);
    });
    rows.push({ what: `A picker on ${formatCount(subjects)} parents ${what}`, ours, unit: 'ms' });
  }
  return rows;
}

async function refusalRow(served: Served, name: string): Promise<Row> {
  const body = `subject,day,weight,water,score,note\n${'M0000001,2024-01-01,20.5,1.25,3,scale 1\n'.repeat(mostRows + 1)}`;
  const ours = await time(async () => {
    const { status } = await served.api(`/tables/${name}/Weighing/import`, { method: 'POST', body });
    if (status !== 413) throw new Error(`A file with too many rows was answered with ${status}`);
  });
  return { what: 'Refuse a file of over a million rows', ours, unit: 'ms' };
}

export default (async (bench) => {
  const count = Math.min(bench.scaled(100_000), mostRows);
  const subjects = bench.scaled(130_000);
  const rows: Row[] = [];
  for (const generation of ['legacy', 'modern'] satisfies Generation[]) {
    const { lab, name, served, version, csv } = await openColony(bench, generation, count, subjects);
    const [ourTimes, theirTimes]: [number[], number[]] = [[], []];
    for (let round = 0; round < rounds; round++) {
      await emptied(lab, name);
      // In one statement, a million rows would not fit the server's packet.
      const insert = `
        with dj.conn().transaction:
            for start in range(0, count, 100_000):
                Weighing.insert(rows[start:start + 100_000])
      `;
      theirTimes.push(await time(() => lab.python(insert)));
      await emptied(lab, name);
      ourTimes.push(await time(() => importRows(served, name, csv, count)));
    }
    const peer = { peer: median(theirTimes), peerName: `DataJoint ${version} insert`, unit: 'ms' };
    const what = `Import ${formatCount(count)} rows`;
    rows.push({ what: `${what} from CSV`, ours: median(ourTimes), ...peer, target: { ratioAtMost: 1 } });

    if (generation === 'modern') {
      const workbook = await (await served.api(`/tables/${name}/Weighing/export?format=xlsx`)).arrayBuffer();
      await emptied(lab, name);
      rows.push({
        what: `${what} from xlsx`,
        ours: await time(() => importRows(served, name, workbook, count)),
        ...peer,
      });
      rows.push(await refusalRow(served, name), ...(await pickerRows(served, name, subjects)));
    }
    await served.stop();
  }
  return rows;
}) satisfies Benchmark;
