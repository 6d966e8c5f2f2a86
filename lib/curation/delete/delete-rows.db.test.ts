import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { getTable } from '@/lib/catalog/lookup';
import { sql, tableName } from '@/lib/db/sql';
import { getState } from '@/lib/state/client';
import { declareAwkward } from '@/testing/fixtures/awkward';
import { declareCurated } from '@/testing/fixtures/curated';
import { openLab, targets, type Lab } from '@/testing/lab';
import { listHistory } from '../history/read';
import { deleteRows } from './delete-rows';
import { isRecomputable } from './plan';
import { previewDelete } from './preview';
import { undoDelete } from './undo';

describe.each(targets)('deletes on $name', (target) => {
  const isLegacy = target.generation === 'legacy';
  let lab: Lab;
  let pipeline: Awaited<ReturnType<typeof declareCurated>>;

  const asked = (where, more = {}) => ({ where, masters: false, resultsOnly: false, ...more });
  const remove = (name, where, more = {}, context = pipeline.context) =>
    deleteRows(context, pipeline.table(name, context.catalog), asked(where, more));
  const preview = (name, where, more = {}) =>
    previewDelete(pipeline.context, pipeline.table(name), asked(where, more));
  const counts = ({ tables }) => Object.fromEntries(tables.map(({ name, count }) => [name, count]));
  const keys = (name) => pipeline.keys(name);

  beforeAll(async () => {
    lab = await openLab(target);
    pipeline = await declareCurated(lab);
  });
  beforeEach(async () => {
    lab.configure({ curation: { undoDays: 30, undoMegabytes: 1, noDelete: [] } });
    await pipeline.refill();
  });
  afterAll(() => lab.close());

  test('renamed, secondary and cross-schema keys are followed exactly', async () => {
    const deleted = await remove('User', "user_id = 'a'");
    expect(counts(deleted)).toEqual({ user: 1, duty: 1, note: 1, scan: 1, __seg: 1, __seg__round: 2 });
    expect([await keys('User'), await keys('Duty'), await keys('Seg.Round')]).toEqual([
      ['b'],
      ['2'],
      ['2/2', '2/3'],
    ]);
  });

  test('a NULL reference keeps its row when every parent goes, which legacy DataJoint gets wrong', async () => {
    await remove('User', 'true');
    expect(await keys('Note')).toEqual(['648518346341351810']);
    await pipeline.refill();
    await lab.python(isLegacy ? 'User.delete(safemode=False)' : 'User.delete(prompt=False)');
    expect(await keys('Note')).toEqual(isLegacy ? [] : ['648518346341351810']);
  });

  test('one of two neighbouring big integers, or of two floats, goes alone', async () => {
    await remove('Note', 'note_id = 648518346341351810');
    expect(await keys('Note')).toEqual(['648518346341351808']);
    await remove('User', 'weight = 0.1');
    expect(await keys('User')).toEqual(['b']);
  });

  test('a part goes only with its master, and then all of that master does', async () => {
    for (const [name, where] of [
      ['Round', 'round_id = 1'],
      ['Seg.Round', 'scan_id = 1'],
    ]) {
      await expect(remove(name, where)).rejects.toMatchObject({
        status: 409,
        message: expect.stringContaining('masters=true'),
      });
    }
    expect(await keys('Round')).toHaveLength(3);
    expect((await preview('Round', 'round_id = 1', { masters: true })).tables).toContainEqual(
      expect.objectContaining({ name: '__seg', mastersTaken: 1 }),
    );
    await remove('Round', 'round_id = 1', { masters: true });
    expect([await keys('Seg'), await keys('Seg.Round'), await keys('Scan')]).toEqual([
      ['2'],
      ['2/2', '2/3'],
      ['1', '2', '3'],
    ]);
  });

  test('masters are checked row by row, not table by table', async () => {
    // Scan 1 takes curation 1 whole, but only a part of curation 2.
    await lab.python('Curation.insert([(1, 1), (2, 3)]); Curation.Verdict.insert([(1, 1), (2, 1), (2, 2)])');
    await expect(remove('Scan', 'scan_id = 1')).rejects.toMatchObject({ details: { needsMasters: true } });
  });

  test('the rows asked for are fixed before their children go', async () => {
    await remove('Scan', `has ${pipeline.main}.Seg`);
    expect(await keys('Scan')).toEqual(['3']);
  });

  test('a missing restriction is refused, and one that matches nothing deletes nothing', async () => {
    for (const where of ['', '  '])
      await expect(remove('User', where)).rejects.toMatchObject({ status: 400 });
    await expect(remove('User', "usr_id = 'a'")).rejects.toMatchObject({ status: 400 });
    expect(await remove('User', "user_id = 'z'")).toEqual({ tables: [], undo: null });
    expect(await keys('User')).toEqual(['a', 'b']);
  });

  test('a cascade that has changed since its preview deletes nothing, even at the same counts', async () => {
    const { fingerprint } = await preview('User', "user_id = 'a'");
    await lab.python('(Duty & "shift = 1").delete_quick(); Duty.insert1((9, "a"))');
    await expect(remove('User', "user_id = 'a'", { expect: fingerprint })).rejects.toMatchObject({
      details: { cascadeChanged: true },
    });
    expect(await keys('Duty')).toEqual(['2', '9']);
  });

  test('a table that cannot be seen, deleted from, or that the settings protect stops it all', async () => {
    const { main, far } = pipeline;
    const attempt = async (grants) =>
      remove('User', "user_id = 'a'", {}, await lab.context(await lab.account(grants)));
    const entries = await (await getState()).historyEntry.count();
    const hidden = await attempt({ [main]: ['select', 'delete'] }).catch((error) => error);
    expect(hidden).toMatchObject({ status: 409, message: expect.stringContaining('cannot read') });
    expect(JSON.stringify(hidden)).not.toContain(far);
    await expect(attempt({ [main]: ['select', 'delete'], [far]: ['select'] })).rejects.toMatchObject({
      status: 403,
    });
    lab.configure({ curation: { noDelete: ['*_FAR'] } });
    await expect(remove('User', "user_id = 'a'")).rejects.toThrow('turned off in pipedeck.json');
    expect((await preview('User', "user_id = 'a'")).tables.filter(({ refusal }) => refusal)).toMatchObject([
      { name: 'note' },
    ]);
    expect([await keys('Duty'), await keys('Seg')]).toEqual([
      ['1', '2'],
      ['1', '2'],
    ]);
    expect(await (await getState()).historyEntry.count()).toBe(entries);
  });

  test('undo puts back hand-entered rows once, and not results', async () => {
    const { undo } = await remove('User', "user_id = 'a'");
    const reader = await lab.context(
      await lab.account({ [pipeline.main]: ['select'], [pipeline.far]: ['select'] }),
    );
    await expect(undoDelete(reader, undo)).rejects.toMatchObject({ status: 403 });
    await expect(undoDelete(await lab.context(await lab.account()), undo)).rejects.toMatchObject({
      status: 404,
    });
    expect(counts(await undoDelete(pipeline.context, undo))).toEqual({ user: 1, duty: 1, note: 1, scan: 1 });
    expect(await lab.python(`result = (Note & {"user_id": "a"}).fetch1("params")["gain"].tolist()`)).toEqual([
      0, 1, 2,
    ]);
    expect(await keys('Seg')).toEqual(['2']);
    await expect(undoDelete(pipeline.context, undo)).rejects.toMatchObject({ status: 409 });
    const { entries } = await listHistory(pipeline.context, { limit: 2 });
    expect(entries).toMatchObject([{ action: 'restore' }, { id: undo, undone: true, undo: null }]);
  });

  test('rows kept in several chunks, some written before the delete and some during it, all come back', async () => {
    await lab.python('Note.insert((n, "a", {"gain": n}) for n in range(120))');
    const notes = () =>
      lab.python('result = sorted((str(row["note_id"]), repr(row["params"])) for row in Note())');
    const before = await notes();
    const { undo } = await remove('User', "user_id = 'a'");
    expect(await keys('Note')).toEqual(['648518346341351810']);
    expect(counts(await undoDelete(pipeline.context, undo))).toEqual({
      user: 1,
      duty: 1,
      note: 121,
      scan: 1,
    });
    expect(await notes()).toEqual(before);
  });

  test('undo is all or nothing when a key is taken again', async () => {
    const { undo } = await remove('User', "user_id = 'a'");
    await lab.python('Duty.insert1((1, "b"))');
    await expect(undoDelete(pipeline.context, undo)).rejects.toMatchObject({ code: 'duplicate' });
    expect(await keys('User')).toEqual(['b']);
  });

  test('a curation of deleted results stays kept, with its master, until they are back', async () => {
    await lab.python('Curation.insert1((1, 3)); Curation.Verdict.insert1((1, 1))');
    const { undo } = await remove('Scan', 'scan_id = 1', { masters: true });
    const first = await undoDelete(pipeline.context, undo);
    expect([counts(first), counts({ tables: first.waiting })]).toEqual([
      { scan: 1 },
      { curation: 1, curation__verdict: 1 },
    ]);
    expect(await keys('Curation')).toEqual([]);
    await expect(undoDelete(pipeline.context, undo)).rejects.toThrow('Populate those first');
    await lab.python('Seg.insert1((1,), allow_direct_insert=True)');
    expect((await undoDelete(pipeline.context, undo)).waiting).toEqual([]);
    expect(await keys('Curation.Verdict')).toEqual(['1/1']);
  });

  test('past the size limit the preview says that nothing is kept, and old copies are dropped', async () => {
    const { undo } = await remove('Duty', 'shift = 1');
    lab.configure({ curation: { undoMegabytes: 10 / 2 ** 20, undoDays: 1e-9 } });
    expect((await preview('User', "user_id = 'a'")).undo.refusal).toContain('over the limit');
    expect((await remove('User', "user_id = 'a'")).undo).toBeNull();
    await expect(undoDelete(pipeline.context, undo)).rejects.toThrow('too old');
    expect(await (await getState()).historyChunk.count({ where: { purpose: 'undo' } })).toBe(0);
  });

  test('a connection lost halfway leaves every row', async () => {
    const { db } = pipeline.context;
    const waitingDelete = async () =>
      lab.sql(
        target.engine === 'postgres'
          ? `SELECT pid AS id FROM pg_stat_activity WHERE usename = '${lab.owner.user}' AND wait_event_type = 'Lock'`
          : `SELECT id AS id FROM information_schema.processlist WHERE user = '${lab.owner.user}' AND info LIKE 'DELETE%\`__seg\` %'`,
      );
    await db.transaction(async (blocker) => {
      await blocker.query(sql`SELECT * FROM ${tableName(pipeline.table('Seg'))} FOR UPDATE`);
      const outcome = remove('Scan', 'scan_id = 1').catch((error) => error.code);
      await expect.poll(waitingDelete, { timeout: 20_000 }).toHaveLength(1);
      const [{ id }] = await waitingDelete();
      await lab.sql(target.engine === 'postgres' ? `SELECT pg_terminate_backend(${id})` : `KILL ${id}`);
      expect(await outcome).toBe('database_unavailable');
    });
    expect(await keys('Seg.Round')).toHaveLength(4);
  });

  test('a record that cannot be written leaves every row, and no entry', async () => {
    const state = await getState();
    const entries = await state.historyEntry.count();
    await state.$executeRaw`CREATE TRIGGER disk_full BEFORE INSERT ON HistoryChunk BEGIN SELECT RAISE(ABORT, 'full'); END`;
    try {
      await expect(remove('User', "user_id = 'a'")).rejects.toThrow(/historyChunk/);
    } finally {
      await state.$executeRaw`DROP TRIGGER disk_full`;
    }
    expect(await keys('User')).toEqual(['a', 'b']);
    expect(await keys('Seg.Round')).toHaveLength(4);
    expect(await state.historyEntry.count()).toBe(entries);
  });

  test('thousands of compound keys go in several statements, each once', async () => {
    await lab.python(`
      Scan.insert((n, "b") for n in range(10, 2300))
      Seg.insert(((n,) for n in range(10, 2300)), allow_direct_insert=True)
      Seg.Round.insert((n, r) for n in range(10, 2300) for r in (1, 2))`);
    const expected = { '#round': 1, __seg: 2291, __seg__round: 4582 };
    expect(counts(await preview('Round', 'round_id = 1', { masters: true }))).toEqual(expected);
    expect(counts(await remove('Round', 'round_id = 1', { masters: true }))).toEqual(expected);
  });

  test('rows of every type come back byte for byte', async () => {
    const { values } = await declareAwkward(lab);
    const context = await lab.context();
    const { dialect } = context.db;
    const tables = context.catalog.schemas
      .find(({ name }) => name === values)
      .tables.map((id) => context.catalog.tables[id])
      .filter((table) => !table.isView && !isRecomputable(context.catalog, table) && table.tier !== 'part');
    const dump = async (table) => {
      const columns = [...table.attributes, ...table.hiddenAttributes].map(({ name, type }) => {
        if (dialect.name === 'postgres') return sql`${sql.id(name)}::text AS ${sql.id(name)}`;
        return type.kind === 'float' ? sql`${sql.id(name)} + 0e0` : sql`HEX(CAST(${sql.id(name)} AS BINARY))`;
      });
      return (await context.db.query(sql`SELECT ${sql.join(columns)} FROM ${tableName(table)}`))
        .map((row) => JSON.stringify(row))
        .sort();
    };
    let restored = 0;
    for (const table of tables) {
      const before = await dump(table);
      const { undo } = await deleteRows(context, table, asked('true', { masters: true }));
      expect(await dump(table)).toEqual([]);
      if (undo) await undoDelete(context, undo);
      expect(await dump(table), table.name).toEqual(before);
      restored += before.length;
    }
    expect(restored).toBeGreaterThan(20);
  });

  if (target.engine !== 'postgres') {
    test('a child that spells its parent in another case goes with it', async () => {
      await lab.python('Duty.insert1((7, "A"))');
      await remove('User', "user_id = 'a'");
      expect(await keys('Duty')).toEqual(['2']);
    });
  }

  test('rows in a cycle of foreign keys are refused', async () => {
    const tree = sql.id(pipeline.far, 'tree');
    await pipeline.context.db.execute(
      sql`CREATE TABLE ${tree} (id int PRIMARY KEY, up int, FOREIGN KEY (up) REFERENCES ${tree} (id))`,
    );
    await pipeline.context.db.execute(sql`INSERT INTO ${tree} VALUES (1, NULL), (2, 1)`);
    const context = await lab.context();
    const table = getTable(context.catalog, pipeline.far, 'Tree');
    await expect(deleteRows(context, table, asked('id = 1'))).rejects.toThrow('cycle');
    expect(counts(await deleteRows(context, table, asked('id = 2')))).toEqual({ tree: 1 });
  });
});
