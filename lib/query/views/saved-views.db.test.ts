import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openLab, targets } from '@/testing/lab';
import { changeView, deleteView, listViews, saveView } from './saved-views';

describe.each(targets.slice(0, 1))('saved views on $name', (target) => {
  let lab, author, colleague, outsider, schema;
  const save = (name: string, parameters: Record<string, string>, more = {}) =>
    saveView(author, {
      name,
      table: `${schema}.Mouse`,
      page: 'rows',
      search: String(new URLSearchParams(parameters)),
      shared: true,
      pinned: false,
      ...more,
    });
  const names = async (context) => (await listViews(context)).map(({ name }) => name);

  beforeAll(async () => {
    lab = await openLab(target);
    schema = lab.schema('views');
    await lab.python(
      `
      schema = dj.Schema(name, context=globals())

      @schema
      class Mouse(dj.Manual):
          definition = "mouse : int"

      @schema
      class Diagnosis(dj.Manual):
          definition = "-> Mouse \\n --- \\n finding : varchar(32)"
      `,
      { name: schema },
    );
    author = await lab.context();
    colleague = await lab.context(await lab.account({ [schema]: ['select'] }));
    outsider = await lab.context(
      await lab.account({ [`${schema}.mouse`]: ['select'], [`${schema}.diagnosis`]: ['insert'] }),
    );
  });
  afterAll(() => lab.close());

  test('a shared view is seen only by accounts that can read every table in it', async () => {
    await save('a plain', { where: 'mouse > 1' });
    await save('b private', {}, { shared: false });
    const restricted = await save('c restricted', { where: "not has Diagnosis(finding = 'secret')" });
    await save('d added', { add: 'n: count of Diagnosis' });
    expect(await names(author)).toEqual(['a plain', 'b private', 'c restricted', 'd added']);
    expect(await names(colleague)).toEqual(['a plain', 'c restricted', 'd added']);
    expect(await names(outsider)).toEqual(['a plain']);
    await expect(changeView(outsider, restricted.id, { pinned: true })).rejects.toMatchObject({
      code: 'not_found',
    });
  });

  test('a change of its query changes who sees it', async () => {
    const { id } = await save('changing', {});
    await changeView(author, id, { search: 'where=has+Diagnosis' });
    expect(await names(outsider)).not.toContain('changing');
  });

  test('anyone pins for themselves, and only the author changes or deletes', async () => {
    const { id } = await save('pinned', {});
    expect(await changeView(colleague, id, { pinned: true })).toMatchObject({
      pinned: true,
      mine: false,
      author: lab.owner.user,
    });
    expect(await changeView(author, id, { name: 'renamed' })).toMatchObject({
      name: 'renamed',
      pinned: false,
      mine: true,
    });
    await expect(changeView(colleague, id, { shared: false })).rejects.toMatchObject({ code: 'forbidden' });
    await expect(deleteView(colleague, id)).rejects.toMatchObject({ code: 'forbidden' });
    await deleteView(author, id);
    expect(await names(colleague)).not.toContain('renamed');
  });

  test('a query that would fail is not saved', async () => {
    await expect(save('wrong', { sort: 'mose' })).rejects.toThrow(/Did you mean mouse/);
  });
});
