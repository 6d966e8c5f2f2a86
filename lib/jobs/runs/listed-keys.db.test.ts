import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readSettings } from '@/lib/config/settings';
import { runToEnd } from '@/testing/fixtures/runs';
import { openLab, targets } from '@/testing/lab';

/** Each attribute's type in both generations, and its value in Python. */
const attributes = {
  big: ['bigint', 'int64', 'number + 648518346341351809'],
  label: ['varchar(20)', 'varchar(20)', '"5% µ"'],
  day: ['date', 'date', '"2024-03-05"'],
  moment: ['datetime(6)', 'datetime(6)', '"2022-03-13 02:30:00.120000"'],
  choice: ["enum('2', '1')", "enum('2', '1')", '"1"'],
  money: ['decimal(12,9)', 'decimal(12,9)', '"1.500000000"'],
  wide: ['double', 'float64', '0.1'],
  narrow: ['float', 'float32', '0.5'],
  flag: ['bool', 'bool', 'True'],
  token: ['uuid', 'uuid', 'uuid.UUID(int=7)'],
};

test.for(targets)(
  'a restricted run on $name hands its worker exactly its keys, of whatever type',
  async (target) => {
    const lab = await openLab(target);
    onTestFinished(() => lab.close());
    // On PostgreSQL, DataJoint itself cannot reserve a job with these in its key.
    const left = target.engine === 'postgres' ? ['moment', 'choice', 'wide', 'flag', 'token'] : [];
    const used = Object.entries(attributes).filter(([name]) => !left.includes(name));
    const schema = lab.schema('typed');
    const definition = used.map(([name, types]) => `${name} : ${types[+(target.generation === 'modern')]}`);
    const code = `
import datajoint as dj
schema = dj.Schema("${schema}")

@schema
class Source(dj.Manual):
    definition = """${definition.join('\n')}"""

@schema
class Step(dj.Computed):
    definition = "-> Source"
    def make(self, key):
        self.insert1(key)
`;
    writeFileSync(path.join(lab.folder, 'typed.py'), code);
    await lab.python(`
      import typed, uuid
      typed.Source.insert([(${used.map(([, [, , value]]) => value)}) for number in range(3)])
    `);
    const pipeline = { python: lab.pythonPath, cwd: lab.folder, modules: ['typed'] };
    lab.configure({ pipelines: readSettings({ pipelines: [pipeline] }).pipelines });

    const request = { table: `${schema}.Step`, where: 'big = 648518346341351810' };
    expect(await runToEnd(await lab.context(), request)).toMatchObject({
      status: 'succeeded',
      steps: [{ planned: 1, made: 1 }],
    });
    expect(await lab.sql(`SELECT CONCAT(big) AS big FROM ${schema}.__step`)).toEqual([
      { big: '648518346341351810' },
    ]);
  },
);
