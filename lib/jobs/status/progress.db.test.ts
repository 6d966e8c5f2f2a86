import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { declareJobsPipeline, type JobsPipeline } from '@/testing/fixtures/jobs-pipeline';
import { statusNow } from '@/testing/fixtures/runs';
import { openLab, targets, type Lab } from '@/testing/lab';
import { planRun } from '../runs/plan';
import { runRequest } from '../runs/types';
import { changeJobs } from '../tables/job-actions';
import { getJob, listJobs } from '../tables/list-jobs';
import { getActivity } from './activity';
import { expireStatus } from './board';
import { getMatrix } from './matrix';
import { formatMetrics } from './metrics';
import { getProgress } from './progress';

describe.each(targets)('status on $name', (target) => {
  const modern = target.generation === 'modern';
  let lab: Lab;
  let pipe: JobsPipeline;
  const reader = async (grants = { [pipe.schema]: ['select' as const] }) =>
    lab.context(await lab.account(grants));
  const dataJointProgress = () =>
    lab.python(
      `result = {name: list(getattr(pipe, name)().progress()) for name in ("Trace", "Fit", "Pair", "Spikes", "Cycle")}`,
    );
  const ourProgress = async (context = lab.context()) =>
    Object.fromEntries(
      Object.entries(await statusNow(await context)).map(([name, { remaining, total }]) => [
        name,
        [remaining, total],
      ]),
    );

  beforeAll(async () => {
    lab = await openLab(target);
    pipe = await declareJobsPipeline(lab);
  });
  afterAll(() => lab.close());

  test('without code or job tables, a reader gets totals marked as assumed', async () => {
    await lab.python(`
      pipe.Trace.populate({"subject": "a"})
      pipe.Fit.populate({"method": "fast"})
      pipe.Pair.populate({"pre": "b"})
      pipe.Spikes.populate({"visit": 1})
      pipe.Cycle.populate({"subject": "b"})
    `);
    const context = await reader();
    expect(await ourProgress(Promise.resolve(context))).toEqual({
      ...(await dataJointProgress()),
      Cycle: [4, 6],
    });
    expect((await statusNow(context)).Spikes).toMatchObject({
      state: 'counted',
      done: 3,
      reserved: 0,
      errors: 0,
      assumed: 'Its code is not configured.',
    });
    expect(await listJobs(context)).toEqual({ jobs: [], next: null });
  });

  test('the shortcut for large tables counts the same', async () => {
    const { db, catalog } = await reader();
    const tables = Object.fromEntries(
      Object.values(catalog.tables).map((table) => [table.id, { ...table, rowEstimate: 1e7 }]),
    );
    expect(await ourProgress(Promise.resolve({ db, catalog: { ...catalog, tables } }))).toEqual({
      ...(await dataJointProgress()),
      Cycle: [4, 6],
    });
  });

  test('a row without its parent is never counted as a key done, at the first look or the next', async () => {
    const unchecked = (statement: string) =>
      lab.sql(
        target.engine === 'postgres'
          ? `SET session_replication_role = replica; ${statement}; SET session_replication_role = origin`
          : `SET foreign_key_checks = 0; ${statement}; SET foreign_key_checks = 1`,
      );
    const expected = { ...(await dataJointProgress()), Cycle: [4, 6] };
    const trace = `${pipe.schema}._trace`;
    await unchecked(`INSERT INTO ${trace} (subject, visit, made_by) VALUES ('a', 99, '')`);
    const context = reader();
    for (let look = 0; look < 2; look++) expect((await ourProgress(context)).Trace).toEqual(expected.Trace);
    await unchecked(`DELETE FROM ${trace} WHERE visit = 99`);
    for (let look = 0; look < 2; look++) expect(await ourProgress(context)).toEqual(expected);
  });

  test('with the code, every count equals progress(), and reading it changes nothing', async () => {
    pipe.configure();
    await lab.python(`(pipe.Method & {"method": "slow"}).delete_quick()`);
    const context = await lab.context();
    const { Cycle, Fit } = await statusNow(context);
    expect(await lab.python('result = len(pipe.Method())')).toBe(1);
    expect(Cycle).toMatchObject({ total: 4, done: 2, assumed: null, customKeySource: true });
    expect(Fit).toMatchObject({ assumed: null, customKeySource: false });
    await lab.python('pipe.Method.insert1(("slow",))');
    expect(await ourProgress()).toEqual(await dataJointProgress());
  });

  test('a total is unknown, not zero, when a parent cannot be read', async () => {
    pipe.configure({ pipelines: [] });
    const { Spikes, ...others } = await statusNow(await reader({ [`${pipe.schema}.__spikes`]: ['select'] }));
    expect(Spikes).toMatchObject({ total: null, remaining: null, problem: expect.stringMatching(/parent/) });
    expect(others).toEqual({});
    pipe.configure();
  });

  test('errors of an outside worker are counted, grouped, paged and decoded', async () => {
    await pipe.reset();
    pipe.flag('fail-Trace-b', 'fail-Trace-c');
    await lab.python('pipe.Trace.populate(reserve_jobs=True, suppress_errors=True)');
    const context = await lab.context();
    expect((await statusNow(context)).Trace).toMatchObject({ done: 2, remaining: 4, errors: 4, reserved: 0 });
    const { errors } = await getActivity(context);
    expect(errors).toMatchObject([
      { className: 'Trace', count: 4, message: expect.stringMatching(/^OSError: .* is truncated/) },
    ]);
    expect(errors[0]!.keys.map(({ subject, visit }) => `${subject}${visit}`).sort()).toEqual([
      'b1',
      'b2',
      'c1',
      'c2',
    ]);
    expect(errors[0]!.ageSeconds).toBeLessThan(120);

    const first = await listJobs(context, { status: 'error', limit: 3 });
    const second = await listJobs(context, { status: 'error', limit: 3, after: first.next! });
    expect(second.next).toBeNull();
    const keys = [...first.jobs, ...second.jobs].map(({ key }) => `${key!.subject}${key!.visit}`);
    expect(keys.sort()).toEqual(['b1', 'b2', 'c1', 'c2']);

    const where = `visit = 2 and has ${pipe.table('Subject')}(sex = 'M')`;
    const { jobs } = await listJobs(context, { table: pipe.table('Trace'), where });
    expect(jobs).toMatchObject([
      { key: { subject: 'c', visit: 2 }, errorMessage: 'OSError: /raw/c.dat is truncated' },
    ]);
    const detail = await getJob(context, pipe.table('Trace'), jobs[0]!.id);
    expect(detail).toMatchObject({
      keyState: 'remaining',
      errorStack: expect.stringMatching(/^Traceback.*in work.*truncated\n$/s),
    });
    expect(formatMetrics(await getProgress(context))).toContain(
      `pipedeck_jobs_failed{schema="${pipe.schema}",table="Trace"} 4\n`,
    );
  });

  test('the matrix shows each row against each step, once for each renamed key', async () => {
    const { columns, rows } = await getMatrix(await lab.context(), {
      by: pipe.table('Subject'),
      where: "subject != 'b'",
    });
    const cells = rows.map(({ cells }) =>
      Object.fromEntries(
        columns.map((column, place) => [
          `${column.className}.${column.attributes.subject}`,
          `${cells[place]!.done}/${cells[place]!.total}!${cells[place]!.errors}`,
        ]),
      ),
    );
    const common = { 'Pair.pre': '0/3!0', 'Pair.post': '0/3!0', 'Spikes.subject': '0/2!0' };
    expect(rows.map(({ key }) => key)).toEqual([{ subject: 'a' }, { subject: 'c' }]);
    expect(cells).toEqual([
      { ...common, 'Trace.subject': '2/2!0', 'Fit.subject': '0/4!0', 'Cycle.subject': '0/2!0' },
      { ...common, 'Trace.subject': '0/2!2', 'Fit.subject': '0/0!0', 'Cycle.subject': '0/0!0' },
    ]);
    const failed = await getMatrix(await lab.context(), {
      by: pipe.table('Session'),
      where: 'visit = 2',
      failed: true,
    });
    expect(failed.rows.map(({ key }) => key)).toEqual([
      { subject: 'b', visit: 2 },
      { subject: 'c', visit: 2 },
    ]);
  });

  test('a group is retried, a restriction ignored and un-ignored, as a plain populate then finds', async () => {
    const context = await lab.context();
    const table = pipe.table('Trace');
    const populate = async () => {
      pipe.unflag('calls', 'fail-Trace-b', 'fail-Trace-c');
      await lab.python(`pipe.Trace.populate(reserve_jobs=True${modern ? ', refresh=False' : ''})`);
      return pipe.calls();
    };
    const [group] = (await getActivity(context)).errors;
    await expect(changeJobs(await reader(), { action: 'retry', table, where: '' })).rejects.toMatchObject({
      code: 'forbidden',
    });
    await expect(changeJobs(context, { action: 'retry', table })).rejects.toThrow('Say which jobs');
    expect(await changeJobs(context, { action: 'ignore', table, where: "subject = 'c'" })).toEqual({
      changed: 2,
    });
    expect(await changeJobs(context, { action: 'retry', table, cause: group!.cause, dryRun: true })).toEqual({
      changed: 2,
    });
    const [step] = (await planRun(context, runRequest.parse({ table }))).steps;
    expect(step).toMatchObject({ keys: 0, blocked: { error: 2, ignore: 2 } });

    expect(await changeJobs(context, { action: 'retry', table, cause: group!.cause })).toEqual({
      changed: 2,
    });
    expect(await populate()).toEqual(['Trace b 1', 'Trace b 2']);
    expect(await changeJobs(context, { action: 'unignore', table, where: 'visit = 1' })).toEqual({
      changed: 1,
    });
    expect(await populate()).toEqual(['Trace c 1']);
    expect((await statusNow(context)).Trace).toMatchObject({ done: 5, errors: 0, ignored: 1 });
  });

  test('a job that has outlived its key is not taken for one of the keys that wait', async () => {
    pipe.flag('fail-Cycle-a');
    await lab.python('pipe.Cycle.populate({"subject": "a"}, reserve_jobs=True, suppress_errors=True)');
    pipe.unflag('fail-Cycle-a');
    await lab.python('pipe.Cycle.populate({"subject": "a", "visit": 1})');
    const context = await lab.context();
    expect((await statusNow(context)).Cycle).toMatchObject({ remaining: 3, errors: 2, leftOver: 1 });
    const { columns, rows } = await getMatrix(context, { by: pipe.table('Subject'), where: "subject = 'a'" });
    const cell = rows[0]!.cells[columns.findIndex(({ className }) => className === 'Cycle')];
    expect(cell).toMatchObject({ total: 2, done: 1, errors: 1 });
  });

  test('priority decides the order in 2.x, and is refused before it', async () => {
    const change = changeJobs(await lab.context(), {
      action: 'prioritize',
      table: pipe.table('Spikes'),
      where: "subject = 'c' and visit = 2",
      priority: 0,
    });
    if (!modern) return expect(change).rejects.toMatchObject({ code: 'unsupported' });
    expect(await change).toEqual({ changed: 1 });
    pipe.unflag('calls');
    await lab.python('pipe.Spikes.populate(reserve_jobs=True, max_calls=1)');
    expect(pipe.calls()).toEqual(['Spikes c 2']);

    // Three of the five that are left share one time, across the end of a page.
    const queue = `${pipe.schema}.${target.engine === 'postgres' ? '"~~spikes"' : '`~~spikes`'}`;
    await lab.sql(`UPDATE ${queue} SET created_time = '2030-01-01' WHERE visit = 1`);
    const context = await lab.context();
    const visits = [];
    for (let after: string | null = ''; after !== null;) {
      const page = await listJobs(context, {
        table: pipe.table('Spikes'),
        status: 'pending',
        limit: 1,
        after,
      });
      visits.push(...page.jobs.map(({ key }) => key!.visit));
      after = page.next;
    }
    expect(visits).toEqual([1, 1, 1, 2, 2]);
  });

  test('a locked table holds back no other, and many callers cost what one does', async () => {
    pipe.configure({ pipelines: [] });
    const context = await reader();
    let queries = 0;
    const query: typeof context.db.query = (...args) => (queries++, context.db.query(...args));
    const counted = { ...context, db: { ...context.db, query } };
    await Promise.all(Array.from({ length: 50 }, () => getProgress(counted)));
    expect(queries).toBeLessThan(15);

    const fresh = await reader();
    const onPostgres = target.engine === 'postgres';
    await lab.sql(
      onPostgres
        ? `BEGIN; LOCK TABLE "${pipe.schema}".__pair`
        : `LOCK TABLES \`${pipe.schema}\`.__pair WRITE`,
    );
    try {
      const states = async () =>
        (await getProgress(fresh, { waitMs: 200 })).tables.filter(({ state }) => state !== 'counted');
      await expect
        .poll(states, { timeout: 20_000 })
        .toMatchObject([{ className: 'Pair', state: 'counting', total: null }]);
    } finally {
      await lab.sql(onPostgres ? 'COMMIT' : 'UNLOCK TABLES');
    }
    expireStatus();
    expect((await statusNow(fresh)).Pair).toMatchObject({ state: 'counted', total: 9 });
  });
});
