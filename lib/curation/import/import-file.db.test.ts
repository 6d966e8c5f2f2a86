import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sql, tableName } from '@/lib/db/sql';
import { exportRows } from '@/lib/query/export/export';
import { declareEntry } from '@/testing/fixtures/entry';
import { openLab, targets, type Lab } from '@/testing/lab';
import { listHistory } from '../history/read';
import { importFile, type ImportControl } from './import-file';
import { isImportable, type ImportOptions } from './types';

// Import does not depend on the generation of DataJoint.
describe.each(targets.filter(({ generation }) => generation === 'modern'))('importing on $name', (target) => {
  let lab: Lab;
  let entry: Awaited<ReturnType<typeof declareEntry>>;
  beforeAll(async () => {
    lab = await openLab(target);
    entry = await declareEntry(lab);
  });
  afterAll(() => lab.close());

  const run = (name: string, text: string, options?: ImportOptions, control?: ImportControl) =>
    importFile(entry.context, entry.table(name), Buffer.from(text), options, control);
  const places = ({ problems }: { problems: { row: number; attributes: string[]; code: string }[] }) =>
    problems.map(({ row, attributes, code }) => `${row} ${attributes} ${code}`);
  const imports = async () =>
    (await listHistory(entry.context, { limit: 100 })).entries.filter(({ action }) => action === 'import');

  test('a dry run counts and saves nothing; the import saves, with its record', async () => {
    const file = 'mouse,sex,note\na1,F,\na2,M,""\n';
    expect(await run('Mouse', file, { dryRun: true })).toMatchObject({ inserted: 2, problems: [] });
    expect([await entry.count('Mouse'), await imports()]).toEqual([2, []]);
    expect(await run('Mouse', file)).toMatchObject({ inserted: 2, problems: [] });
    expect((await entry.rows('Mouse', "mouse like 'a%'")).map(({ note }) => note)).toEqual(['none', '']);
    expect(await imports()).toHaveLength(1);
  });

  test('every kind of problem is found in one pass, and can be corrected in place', async () => {
    const file = 'mouse,sex,grams,tag\nb1,F,20,\nb2,X,,1\nm1,F,,\nb1,F,,\n\nb3,F,-1,\nb4,F,,,surplus\n';
    const check = entry.checksConstraints ? ['7 grams bad_value'] : [];
    for (const dryRun of [true, false]) {
      expect(places(await run('Mouse', file, { dryRun }))).toEqual([
        '3 sex bad_value',
        '3 tag duplicate',
        '4 mouse duplicate',
        '5 mouse duplicate',
        ...check,
        '8  bad_value',
      ]);
    }
    expect(await entry.rows('Mouse', "mouse like 'b%'")).toEqual([]);
    const corrections = { 3: { 2: 'M', 4: '' }, 5: { 1: 'b5' }, 7: { 3: '1' } };
    expect(await run('Mouse', file, { corrections, skipRows: [4, 8] })).toMatchObject({
      inserted: 4,
      problems: [],
    });
  });

  test('missing parents are found for compound keys, also in rows with other faults', async () => {
    const report = await run('Session.Trial', 'mouse,session,trial,score\nm1,1,1,1\nm2,2,1,1\nm2,9,1,x\n', {
      dryRun: true,
    });
    expect(places(report)).toEqual([
      '3 mouse,session missing_parent',
      '4 score bad_value',
      '4 mouse,session missing_parent',
    ]);
  });

  test('duplicates are refused, skipped, skipped if they match, or updated', async () => {
    await run('Mouse', 'mouse,sex,grams,note\ne1,F,20,\ne2,F,21,old\n');
    const file = 'mouse,sex,grams,note\ne1,f,20.00,\ne2,F,22,\ne3,M,,\ne3,M,,\n';
    const preview = (duplicates: ImportOptions['duplicates']) =>
      run('Mouse', file, { duplicates, dryRun: true });
    expect(places(await preview('refuse'))).toEqual([
      '2 mouse duplicate',
      '3 mouse duplicate',
      '5 mouse duplicate',
    ]);
    expect(await preview('skip')).toMatchObject({ inserted: 1, skipped: 3, problems: [] });
    expect(places(await preview('skip-identical'))).toEqual(['3 grams duplicate', '3 note duplicate']);

    const { differences, digest } = await preview('update');
    const changes = [
      { attribute: 'grams', stored: '21.0', given: '22.0' },
      { attribute: 'note', stored: 'old', given: 'none' },
    ];
    expect(differences).toEqual([{ row: 3, key: { mouse: 'e2' }, changes }]);
    expect(await run('Mouse', 'mouse,note\ne2,newer\n', { duplicates: 'update' })).toMatchObject({
      updated: 1,
      notes: [expect.stringContaining('Result')],
    });
    await expect(run('Mouse', file, { duplicates: 'update', expect: digest })).rejects.toMatchObject({
      code: 'conflict',
    });
    expect(await entry.rows('Mouse', "mouse like 'e%'")).toMatchObject([
      {},
      { grams: '21.0', note: 'newer' },
    ]);

    const expected = (await preview('update')).digest;
    expect(await run('Mouse', file, { duplicates: 'update', expect: expected })).toMatchObject({
      inserted: 1,
      updated: 1,
      skipped: 2,
    });
    expect(await entry.rows('Mouse', "mouse = 'e2'")).toMatchObject([{ grams: '22.0', note: 'none' }]);
    expect(places(await run('Mouse', 'mouse,tag\ne2,1\nnew,\n', { duplicates: 'update' }))).toEqual([
      '2 tag duplicate',
      '3  bad_value',
    ]);
  });

  test('an extra column stops the import until it is ignored or mapped', async () => {
    const file = 'mouse,sex,weight\nx1,F,20\n';
    expect(isImportable(await run('Mouse', file))).toBe(false);
    expect(await entry.rows('Mouse', "mouse = 'x1'")).toEqual([]);
    expect(await run('Mouse', file, { ignoreExtra: true, dryRun: true })).toMatchObject({ inserted: 1 });
    await run('Mouse', file, { columns: { weight: 'grams' } });
    expect(await entry.rows('Mouse', "mouse = 'x1'")).toMatchObject([{ grams: '20.0' }]);
  });

  test('one value can stand in for a column', async () => {
    const values = { sex: 'F', born: '2024-05-06' };
    expect(await run('Mouse', 'mouse\ns1\ns2\n', { values })).toMatchObject({ inserted: 2, missing: [] });
    expect(await entry.rows('Mouse', "mouse like 's%'")).toMatchObject([values, values]);
    const { differences } = await run('Mouse', 'mouse\ns1\n', { values: { sex: 'M' }, duplicates: 'update' });
    expect(differences).toMatchObject([{ changes: [{ attribute: 'sex', stored: 'F', given: 'M' }] }]);
    await expect(run('Mouse', 'mouse,sex\ns3,M\n', { values })).rejects.toThrow('sex has a column');
    await expect(run('Mouse', 'mouse\ns3\n', { values: { sex: 'X' } })).rejects.toThrow('must be one of');
  });

  test.each(['csv', 'xlsx'] as const)(
    'a row that is only an empty key comes back from %s',
    async (format) => {
      const table = entry.table('Label');
      const { body } = await exportRows(entry.context, table, { format });
      const file = Buffer.from(await new Response(body).arrayBuffer());
      await entry.context.db.execute(sql`DELETE FROM ${tableName(table)}`);
      await importFile(entry.context, table, file);
      expect(await entry.rows('Label')).toEqual([{ label: '' }, { label: 'a' }]);
    },
  );

  test('a dry run uses up no numbers', async () => {
    await run('Cage', 'room\na\nb\n', { dryRun: true });
    await run('Cage', 'room\na\n');
    expect(await entry.rows('Cage')).toEqual([{ cage_id: 1, room: 'a' }]);
  });

  describe('in the middle of a long file', () => {
    const long = `mouse,implant\n${Array.from({ length: 12_000 }, (_, at) => `m1,${100 + at}`).join('\n')}\n`;
    const isMidway = ({ stage, done }: { stage: string; done: number }) => stage === 'saving' && done > 0;

    async function expectUntouched(work: () => Promise<unknown>) {
      const before = await imports();
      await work();
      expect([await entry.count('Implant'), await imports()]).toEqual([2, before]);
    }

    test('a bad last row leaves nothing', () =>
      expectUntouched(async () =>
        expect(places(await run('Implant', `${long}ghost,1\n`))).toEqual(['12002 mouse missing_parent']),
      ));

    test('stopping leaves nothing', () =>
      expectUntouched(async () => {
        const stop = new AbortController();
        const control = {
          signal: stop.signal,
          onProgress: (progress: any) => isMidway(progress) && stop.abort(),
        };
        await expect(run('Implant', long, {}, control)).rejects.toMatchObject({ code: 'cancelled' });
      }));

    test('a killed connection leaves nothing', () =>
      expectUntouched(async () => {
        const account = await lab.account({ [entry.schema]: ['select', 'insert'] });
        const context = await lab.context(account);
        const onPostgres = target.engine === 'postgres';
        const waiting = () =>
          lab.sql(
            onPostgres
              ? `SELECT pid AS id FROM pg_stat_activity WHERE usename = '${account.user}' AND wait_event_type = 'Lock'`
              : `SELECT id AS id FROM information_schema.processlist WHERE user = '${account.user}' AND info LIKE 'INSERT%m2%'`,
          );

        // The lock on its parent holds the last row back, when the others are in.
        await entry.context.db.transaction(async (blocker) => {
          await blocker.query(
            sql`SELECT * FROM ${tableName(entry.table('Mouse'))} WHERE mouse = 'm2' FOR UPDATE`,
          );
          const failure = importFile(context, entry.table('Implant'), Buffer.from(`${long}m2,1\n`)).catch(
            (error) => error,
          );
          await expect.poll(waiting, { timeout: 30_000 }).toHaveLength(1);
          const [{ id }] = await waiting();
          await lab.sql(onPostgres ? `SELECT pg_terminate_backend(${id})` : `KILL ${id}`);
          expect(await failure).toMatchObject({
            code: expect.stringMatching(/database_unavailable|cancelled/),
          });
        });
      }));

    test('and left alone, all of it is saved', async () => {
      expect(await run('Implant', long)).toMatchObject({ inserted: 12_000 });
      expect(await entry.count('Implant')).toBe(12_002);
    });
  });
});
