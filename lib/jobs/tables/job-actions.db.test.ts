import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { encodeBlob } from '@/lib/values/blob/encode';
import type { Value } from '@/lib/values/blob/types';
import { eventually, statusNow } from '@/testing/fixtures/runs';
import { openLab, targets, type Lab } from '@/testing/lab';
import { changeJobs } from './job-actions';
import { getJob, listJobs } from './list-jobs';

/** Two values of each type, as SQL and our restrictions both write them. */
const keyTypes: Record<string, [legacy: string | null, modern: string | null, ...values: string[]]> = {
  Big: ['bigint', 'int64', '648518346341351809', '-648518346341351810'],
  Text: ['varchar(20)', 'varchar(20)', "'it''s 5% µ'", "'plain'"],
  Choice: ["enum('2', '1')", "enum('2', '1')", "'1'", "'2'"],
  Day: ['date', 'date', "'2024-03-05'", "'0999-12-31'"],
  Moment: ['datetime(6)', 'datetime(6)', "'2022-03-13 02:30:00.120000'", "'2022-03-13 02:30:00.000000'"],
  Money: ['decimal(12,9)', 'decimal(12,9)', '1.500000000', '0.000000000'],
  Wide: ['double', 'float64', '0.00001', '3'],
  Narrow: ['float', 'float32', '0.5', '1024'],
  Flag: ['bool', 'bool', 'true', 'false'],
  Uuid: ['uuid', 'uuid', "'0c9bd7a2-93d4-4c0e-a6a1-000000000001'", "'ffffffff-93d4-4c0e-a6a1-000000000002'"],
  Year: ['year', null, '2024', '1999'],
};

/** Legacy DataJoint cannot make these keys, but it skips them by their hash like any other. */
const hashOnlyTypes: Record<string, string[]> = {
  Clock: ['time(3)', "'07:08:09'", "'100:00:00.5'", "'-00:30:00'", "'24:00:00'"],
  Inexact: ['float', '1.2345678', '1.015625', '1e20'],
  Tiny: ['decimal(12,10)', '0.0000001200', '-0.0000010000'],
};

describe.each(targets)('job tables on $name', (target) => {
  const modern = target.generation === 'modern';
  const onPostgres = target.engine === 'postgres';
  // On PostgreSQL, DataJoint itself cannot restrict by a uuid, or declare a job table with the others in its key.
  const notOnPostgres = ['Uuid', 'Choice', 'Moment', 'Wide', 'Flag'];
  const types = Object.entries(keyTypes).filter(
    ([name, declared]) => declared[+modern] && !(onPostgres && notOnPostgres.includes(name)),
  );
  let lab: Lab;
  let schema: string;

  async function declare(name: string, type: string, values: string[]) {
    await lab.python(
      `
      globals()[name] = parent = schema(type(name, (dj.Manual,), {"definition": f"value : {declared}"}))
      def make(self, key):
          if failing:
              raise ValueError("not today")
          self.insert1(key)
      steps[name] = schema(type(name + "Step", (dj.Computed,), {"definition": f"-> {name}", "make": make}))
      `,
      { name, declared: type },
    );
    const literals = values.map((value) => `(${type === 'uuid' ? `X${value.replaceAll('-', '')}` : value})`);
    await lab.sql(
      `INSERT INTO ${schema}.${onPostgres ? `"${name.toLowerCase()}"` : `\`${name.toLowerCase()}\``} VALUES ${literals}`,
    );
  }

  beforeAll(async () => {
    lab = await openLab(target);
    schema = lab.schema('keys');
    await lab.python(`schema = dj.Schema("${schema}", context=globals()); steps = {}; failing = False`);
    for (const [name, [legacy, current, ...values]] of types)
      await declare(name, (modern ? current : legacy)!, values);
  });
  afterAll(() => lab.close());

  test('without a job table or the code, ignoring says what is missing', async () => {
    const change = changeJobs(await lab.context(), {
      action: 'ignore',
      table: `${schema}.BigStep`,
      where: '',
    });
    await expect(change).rejects.toThrow('has no job table yet');
  });

  test('a plain populate skips what we ignore and takes what we retry, for keys of every type', async () => {
    await lab.python(modern ? 'for step in steps.values(): step.jobs' : 'schema.jobs');
    const context = await lab.context();
    const populate = (failing: boolean) =>
      lab.python(
        `
        outcomes = {name: step.populate(reserve_jobs=True, suppress_errors=True) for name, step in steps.items()}
        result = {name: [outcome["success_count"], len(outcome["error_list"])] for name, outcome in outcomes.items()}
        `,
        { failing },
      );
    const forAll = (made: number, failed: number) =>
      Object.fromEntries(types.map(([name]) => [name, [made, failed]]));
    const changeEach = async (action: 'ignore' | 'unignore' | 'retry', which: 0 | 1) => {
      for (const [name, [, , ...values]] of types) {
        const { changed } = await changeJobs(context, {
          action,
          table: `${schema}.${name}Step`,
          where: `value = ${values[which]}`,
        });
        expect([action, name, changed]).toEqual([action, name, 1]);
      }
    };

    await changeEach('ignore', 0);
    expect(await populate(true)).toEqual(forAll(0, 1));
    await changeEach('unignore', 0);
    await changeEach('retry', 1);
    await changeEach('ignore', 1);
    if (!modern) {
      const restricts =
        'result = [len(globals()[job["table_name"][2:-5].title()] & job["key"]) for job in schema.jobs.fetch(as_dict=True)]';
      expect(await lab.python(restricts)).toEqual(types.map(() => 1));
    }
    expect(await populate(true)).toEqual(forAll(0, 1));
    await changeEach('retry', 0);
    expect(await populate(false)).toEqual(forAll(1, 0));
    await changeEach('unignore', 1);
    expect(await populate(false)).toEqual(forAll(1, 0));
  });

  if (!modern)
    test('times, inexact floats and tiny decimals hash as Python hashes them', async () => {
      for (const [name, [type, ...values]] of Object.entries(hashOnlyTypes)) {
        await declare(name, type!, values);
        const context = await lab.context();
        expect(
          await changeJobs(context, { action: 'ignore', table: `${schema}.${name}Step`, where: '' }),
        ).toEqual({ changed: values.length });
        expect(await lab.python('result = steps[name].populate(reserve_jobs=True)', { name })).toEqual({
          success_count: 0,
          error_list: [],
        });
      }
      const { jobs } = await listJobs(await lab.context(), { table: `${schema}.ClockStep` });
      expect(jobs.map(({ key }) => key!.value).sort()).toEqual([
        '-00:30:00.000',
        '07:08:09.000',
        '100:00:00.500',
        '24:00:00.000',
      ]);
    });

  test('a stack over 64 KB comes whole', async () => {
    const stack = await lab.python(`
      import secrets
      Big.insert1((7,))
      result = secrets.token_hex(100_000)
      ${modern ? 'steps["Big"].jobs.refresh(); steps["Big"].jobs.error(' : 'schema.jobs.error("__big_step", '}{"value": 7}, "long", result)
    `);
    const context = await lab.context();
    const [job] = (await listJobs(context, { status: 'error' })).jobs;
    expect(await getJob(context, `${schema}.BigStep`, job!.id)).toMatchObject({
      key: { value: '7' },
      errorStack: stack,
    });
  });

  if (!modern)
    test("MATLAB's jobs are counted, decoded and retried", async () => {
      const chars = (text: string): Value => ({
        kind: 'chars',
        shape: [1, text.length],
        units: Buffer.from(text, 'utf16le'),
      });
      const double = (value: number): Value => ({
        kind: 'array',
        dtype: 'float64',
        shape: [1, 1],
        order: 'F',
        real: new Uint8Array(Float64Array.of(value).buffer),
        imaginary: null,
      });
      const struct = (fields: Record<string, Value>) =>
        encodeBlob({
          kind: 'struct',
          shape: [1, 1],
          fields: Object.keys(fields),
          items: Object.values(fields),
        }).toString('hex');
      const stack = struct({ file: chars('/lab/YearStep.m'), name: chars('makeTuples'), line: double(12) });
      await lab.sql(`INSERT INTO ${schema}.\`~jobs\` (table_name, key_hash, status, \`key\`, error_message, error_stack)
      VALUES ('lab.YearStep', 'Zm9v-_', 'error', X'${struct({ value: double(2024) })}', 'Out of memory.', X'${stack}')`);
      const context = await lab.context();
      const table = `${schema}.YearStep`;
      expect((await statusNow(context)).YearStep!.errors).toBe(1);
      const [job] = (await listJobs(context, { table, where: 'value = 2024' })).jobs;
      expect(await getJob(context, table, job!.id)).toMatchObject({
        client: 'matlab',
        key: { value: 2024 },
        keyState: 'done',
        errorStack: 'In makeTuples (/lab/YearStep.m, line 12)',
      });
      expect(await changeJobs(context, { action: 'retry', table, ids: [job!.id] })).toEqual({ changed: 1 });
    });

  test('of two reservations, only the one whose connection is gone is flagged and released', async () => {
    await lab.python(`
      Big.insert([(8,), (9,)])
      jobs = ${modern ? 'steps["Big"].jobs; jobs.refresh(delay=-1)' : 'schema.jobs'}
      reserve = lambda value: jobs.reserve(${modern ? '' : '"__big_step", '}{"value": value})
      reserve(8)
      dj.conn().close()
      dj.conn().connect()
      dj.conn().connection_id = dj.conn().query("SELECT ${onPostgres ? 'pg_backend_pid' : 'connection_id'}()").fetchone()[0]
      reserve(9)
    `);
    const table = `${schema}.BigStep`;
    const owner = await lab.context();
    const account = await lab.account({ [schema]: ['all'] });
    const reservations = async (context = owner) =>
      (await listJobs(context, { status: 'reserved' })).jobs.sort(
        (a, b) => Number(a.key!.value) - Number(b.key!.value),
      );
    const states = async (context = owner) =>
      (await reservations(context)).map(({ connection }) => connection);
    await eventually(async () => expect(await states()).toEqual(['gone', 'alive']));
    expect((await statusNow(owner)).BigStep).toMatchObject({ reserved: 2, abandoned: 1 });
    expect(await states(await lab.context(lab.admin))).toEqual(['gone', 'alive']);
    const [gone, alive] = await reservations();

    const other = await lab.context(account);
    expect(await states(other)).toEqual(onPostgres ? ['gone', 'alive'] : ['unknown', 'unknown']);
    if (!onPostgres) {
      expect((await statusNow(other)).BigStep).toMatchObject({ reserved: 2, abandoned: 0, unconfirmed: 2 });
      expect(await changeJobs(other, { action: 'release', table, where: '' })).toEqual({ changed: 0 });
      await expect(changeJobs(other, { action: 'release', table, ids: [gone!.id] })).rejects.toThrow(
        'cannot see',
      );
      expect(
        await changeJobs(other, { action: 'release', table, ids: [gone!.id], force: true, dryRun: true }),
      ).toEqual({ changed: 1 });
    }
    await expect(
      changeJobs(owner, { action: 'release', table, ids: [alive!.id], force: true }),
    ).rejects.toThrow('still connected');
    expect(await changeJobs(owner, { action: 'release', table, where: '' })).toEqual({ changed: 1 });
    expect(await reservations()).toMatchObject([{ key: { value: '9' } }]);
    expect(await lab.python('result = steps["Big"].populate(reserve_jobs=True)["success_count"]')).toBe(1);
  });
});
