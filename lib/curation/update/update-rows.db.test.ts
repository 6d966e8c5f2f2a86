import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { getAttribute } from '@/lib/catalog/lookup';
import { declareCurated } from '@/testing/fixtures/curated';
import { openLab, targets, type Lab } from '@/testing/lab';
import { deleteRows } from '../delete/delete-rows';
import { previewDelete } from '../delete/preview';
import { listChangedRows, listHistory } from '../history/read';
import { blobDigest } from './expectation';
import { updateRows } from './update-rows';

describe.each(targets)('edits and their history on $name', (target) => {
  let lab: Lab;
  let pipeline: Awaited<ReturnType<typeof declareCurated>>;
  const [a, b] = [{ user_id: 'a' }, { user_id: 'b' }];
  const edit = (name, rows, set, more = {}) =>
    updateRows(pipeline.context, pipeline.table(name), { rows, set, ...more });
  const emails = () => lab.python('result = [(User & {"user_id": name}).fetch1("email") for name in "ab"]');

  beforeAll(async () => {
    lab = await openLab(target);
    pipeline = await declareCurated(lab);
  });
  beforeEach(() => pipeline.refill());
  afterAll(() => lab.close());

  test('NULL, the empty string and the text NULL are each saved', async () => {
    for (const email of [null, '', 'NULL']) {
      await edit('User', [{ key: a }], { email });
      expect(await emails()).toEqual([email, null]);
    }
  });

  test('a row that someone else changed is shown, and no row is overwritten', async () => {
    const rows = [
      { key: a, expect: { email: 'a@lab', weight: 0.1 } },
      { key: b, expect: { weight: 1.2345679 } },
    ];
    await expect(edit('User', rows, { email: null })).rejects.toMatchObject({
      status: 409,
      details: { conflicts: [{ key: b, attributes: ['weight'], current: { weight: 1.2345678 } }] },
    });
    expect(await emails()).toEqual(['a@lab', null]);
  });

  test('of two edits at once from the same version, one wins', async () => {
    const outcomes = await Promise.allSettled(
      ['x', 'y'].map((email) => edit('User', [{ key: a, expect: { email: 'a@lab' } }], { email })),
    );
    expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  });

  test('a blob is replaced only if it is the one expected', async () => {
    const [table, key] = [pipeline.table('Note'), { note_id: '648518346341351808' }];
    const sha256 = await blobDigest(pipeline.context.db, table, key, getAttribute(table, 'params'));
    const save = (json) => edit('Note', [{ key, expect: { params: { sha256 } } }], { params: { json } });
    await save('{"gain": 2}');
    await expect(save('{"gain": 3}')).rejects.toMatchObject({ status: 409 });
    expect(await lab.python(`result = (Note & a).fetch1("params")`, { a })).toEqual({ gain: 2 });
  });

  test('what cannot be changed is refused by name', async () => {
    await expect(edit('User', [{ key: a }], { user_id: 'c' })).rejects.toThrow('primary key');
    await expect(edit('User', [{ key: {} }], { email: 'x' })).rejects.toThrow('user_id is missing');
    await expect(edit('User', [{ key: { user_id: 'z' } }], { email: 'x' })).rejects.toMatchObject({
      status: 404,
    });
    await expect(edit('Seg', [{ key: { scan_id: 1 } }], { x: 1 })).rejects.toThrow('filled by populate');
    await expect(edit('Duty', [{ key: { shift: 1 } }], { on_call: 'z' })).rejects.toMatchObject({
      details: { problems: [{ attributes: ['on_call'] }] },
    });
    await expect(edit('User', [{ key: a }, { key: b }], { email: 'same' })).rejects.toMatchObject({
      code: 'duplicate',
    });
    expect(await emails()).toEqual(['a@lab', null]);
  });

  test('results made from a row can go with its edit, and nothing else does', async () => {
    const results = await previewDelete(pipeline.context, pipeline.table('User'), {
      where: "user_id = 'a'",
      masters: true,
      resultsOnly: true,
    });
    expect(results.tables).toMatchObject([
      { name: '__seg', count: 1 },
      { name: '__seg__round', count: 2 },
    ]);
    await expect(
      edit('User', [{ key: a }], { email: 'x' }, { deleteResults: 'stale' }),
    ).rejects.toMatchObject({ status: 409 });
    expect(await emails()).toEqual(['a@lab', null]);
    await edit('User', [{ key: a }], { email: 'x' }, { deleteResults: results.fingerprint });
    expect([await emails(), await pipeline.keys('Seg'), await pipeline.keys('Scan')]).toEqual([
      ['x', null],
      ['2'],
      ['1', '2', '3'],
    ]);
  });

  test('the history has before and after, by table, row and person', async () => {
    const { context } = pipeline;
    const table = pipeline.table('Duty');
    await edit('Duty', [{ key: { shift: 2 } }], { on_call: 'a' });
    await deleteRows(context, table, { where: 'shift = 1', masters: false, resultsOnly: false });
    const actions = async (filter) =>
      (await listHistory(context, { limit: 9, table, ...filter })).entries.map(({ action }) => action);
    expect(await actions({ user: lab.owner.user })).toEqual(['delete', 'update']);
    expect(await actions({ user: 'nobody' })).toEqual([]);
    expect(await actions({ key: { shift: '2' } })).toEqual(['update']);
    const first = await listHistory(context, { limit: 1, table });
    const {
      entries: [entry],
      next,
    } = await listHistory(context, { limit: 1, table, after: Number(first.next) });
    expect(next).toBeNull();
    expect(
      (await listChangedRows(context, entry.id, { change: entry.changes[0].id, limit: 9 })).rows,
    ).toEqual([{ before: { shift: 2, on_call: 'b' }, after: { shift: 2, on_call: 'a' } }]);
  });

  test('the history shows an account only the tables and attributes that it can read', async () => {
    const { context, main, far } = pipeline;
    await deleteRows(context, pipeline.table('User'), {
      where: "email = 'a@lab'",
      masters: false,
      resultsOnly: false,
    });
    const latest = async (reader) => (await listHistory(reader, { limit: 1 })).entries[0];
    const whole = await latest(context);
    const ofUser = { change: whole.changes[0].id, limit: 9 };
    expect(whole.details.where).toBe("email = 'a@lab'");
    expect(await latest(await lab.context(await lab.account()))).toBeUndefined();

    const account = await lab.account({ [far]: ['select'], [`${main}.#round`]: ['select'] });
    const outsider = await lab.context(account);
    expect(await latest(outsider)).toMatchObject({ changes: [{ name: 'note' }], undo: { allowed: false } });
    expect((await latest(outsider)).details).toEqual({});
    await expect(listChangedRows(outsider, whole.id, ofUser)).rejects.toMatchObject({ status: 404 });

    await lab.sql(`GRANT SELECT (user_id) ON ${main}.user TO ${account.user}`);
    const partial = await lab.context(account);
    expect((await latest(partial)).details).toEqual({});
    expect((await listChangedRows(partial, whole.id, ofUser)).rows).toEqual([{ before: a }]);
  });
});
