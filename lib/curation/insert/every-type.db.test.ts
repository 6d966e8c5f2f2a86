import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sql, tableName } from '@/lib/db/sql';
import { exportRows } from '@/lib/query/export/export';
import { fetchRows } from '@/lib/query/rows';
import { declareEveryType } from '@/testing/fixtures/every-type';
import { openLab, targets, type Lab } from '@/testing/lab';
import { importFile } from '../import/import-file';
import { insertRows } from './insert-rows';

describe.each(targets)('values of every type on $name', (target) => {
  let lab: Lab;
  let sample: Awaited<ReturnType<typeof declareEveryType>>;

  beforeAll(async () => {
    lab = await openLab(target);
    const store = { protocol: 'file', location: `${lab.folder}/store` };
    lab.configure({ stores: { byName: { files: store }, generation: target.generation } });
    sample = await declareEveryType(lab, store);
  });
  afterAll(() => lab.close());

  const empty = () => sample.context.db.execute(sql`DELETE FROM ${tableName(sample.table)}`);
  async function fill(cases: typeof sample.cases) {
    await empty();
    const row = Object.fromEntries(cases.map(({ name, value }) => [name, value]));
    await insertRows(sample.context, sample.table, { rows: [{ id: '1', ...row }, { id: '2' }] });
  }

  test('what a form sends is fetched back equal by DataJoint', async () => {
    await fill(sample.cases);
    expect(await sample.wrongIn(1)).toEqual([]);
    const allNull = sample.cases.map(({ name }) => `${name} is null`).join(' and ');
    expect(await lab.python('result = len(Sample & all_null)', { all_null: allNull })).toBe(1);
  });

  test.each(['csv', 'xlsx'] as const)('an export as %s imports back unchanged', async (format) => {
    const { context, table } = sample;
    const exported = sample.cases.filter(({ value }) => typeof value === 'string');
    await fill(exported);
    const before = (await fetchRows(context, table)).rows;
    const file = Buffer.from(
      await new Response((await exportRows(context, table, { format })).body).arrayBuffer(),
    );

    const again = await importFile(context, table, file, { duplicates: 'skip-identical' });
    expect(again).toMatchObject({ skipped: 2, problems: [], questions: [] });
    await empty();
    expect(await importFile(context, table, file)).toMatchObject({ inserted: 2, problems: [] });
    expect((await fetchRows(context, table)).rows).toEqual(before);
    expect(await sample.wrongIn(1, exported)).toEqual([]);
  });
});
