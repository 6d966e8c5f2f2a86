import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { introspect } from '@/lib/db/introspection';
import { declareAwkward } from '@/testing/fixtures/awkward';
import { declareElements, elementTargets } from '@/testing/fixtures/elements';
import { askDataJoint } from '@/testing/fixtures/datajoint-view';
import { openLab, targets } from '@/testing/lab';
import { describeTable } from './definition';
import { topologicalOrder } from './graph';
import { getTable, tableId } from './lookup';

/** Tables for which `describe()` itself writes something that does not declare them again. */
const declareTraps = `
  traps = dj.Schema(name)

  @traps
  class Site(dj.Manual):
      definition = """
      site_id : varchar(8)  # short name
      """

  @traps
  class Plot(dj.Manual):
      definition = """
      -> Site
      plot_id : smallint
      """

  @traps
  class OwnColumn(dj.Manual):
      definition = """
      own_id : int
      ---
      site_id = "home" : varchar(8)  # not the parent's comment
      -> Site
      """

  @traps
  class Interleaved(dj.Manual):
      definition = """
      -> Site
      visit : int
      ---
      weather : varchar(8)
      -> [nullable] Plot
      """

  @traps
  class Quoted(dj.Manual):
      definition = """
      quoted_id : int
      ---
      size = '3.5" disk' : varchar(20)
      made = CURRENT_TIMESTAMP : timestamp
      """
`;

// Each schema's name stands for a module, and a part is an attribute of its master, as in a lab's own code.
const declareAgain = `
  import re, types
  from datajoint.table import FreeTable
  modules = {name: types.SimpleNamespace() for name in copies}
  quote = '"' if postgres else '\`'
  for name in copies.values():
      dj.Schema(name)
  for one in definitions:
      kind = type(FreeTable)("Again", (FreeTable,), dict(definition=one["text"]))
      table = kind(dj.conn(), ".".join(quote + part + quote for part in (copies[one["schema"]], one["name"])))
      table.declare({**{re.sub(r"\\W", "_", name): module for name, module in modules.items()},
                     **vars(modules[one["schema"]])})
      *master, own = one["className"].split(".")
      setattr(getattr(modules[one["schema"]], master[0]) if master else modules[one["schema"]], own, table)
`;

const askForDescriptions = `
  import re
  modules = {name: dj.VirtualModule(re.sub(r"\\W", "_", name), name) for name in names}
  result = []
  for one in definitions:
      table = own = modules[one["schema"]]
      for word in one["className"].split("."):
          table = getattr(table, word)
      others = {module.__name__: module for module in modules.values() if module is not own}
      result.append(table().describe(context={**vars(own), **others}))
`;

async function definitionsIn(lab, schemas) {
  const declared = await askDataJoint(lab, schemas);
  const { catalog } = await lab.context();
  const ids = declared.map(({ schema, name }) => tableId(schema, name));
  return topologicalOrder(catalog, ids).map((id) => {
    const { schema, name, className } = catalog.tables[id];
    return { schema, name, className, text: describeTable(catalog, catalog.tables[id]) };
  });
}

/** Compares what the server itself says of the two, without the names that it makes up. */
async function expectSameTables(lab, schemas, atLeast) {
  const definitions = await definitionsIn(lab, schemas);
  expect(definitions.length).toBeGreaterThanOrEqual(atLeast);
  const copies = Object.fromEntries(schemas.map((name) => [name, `${name}_again`]));
  await lab.python(declareAgain, { definitions, copies, postgres: lab.target.engine === 'postgres' });

  const { tables } = await introspect((await lab.context()).db);
  const unnamed = (items) =>
    items.map((item) => JSON.stringify({ ...item, name: '' }).replaceAll('_again', '')).sort();
  const structure = (schema, name) => {
    const { comment, columns, primaryKey, indexes, foreignKeys } = tables.find(
      (one) => one.schema === schema && one.name === name,
    );
    const visible = columns.filter((column) => column.name !== '_checked');
    return {
      comment,
      primaryKey,
      columns: visible.map((column) => ({
        ...column,
        serverType: '',
        ...(column.autoIncrement && { default: null }),
      })),
      indexes: unnamed(indexes),
      foreignKeys: unnamed(foreignKeys),
    };
  };
  for (const { schema, name, text } of definitions) {
    expect.soft(structure(copies[schema], name), `${name}\n${text}`).toEqual(structure(schema, name));
  }
}

describe.each(targets)('definitions on $name', (target) => {
  let lab;
  beforeAll(async () => void (lab = await openLab(target)));
  afterAll(() => lab.close());

  test('the awkward tables, declared again, are the same tables', async () => {
    await expectSameTables(lab, Object.values(await declareAwkward(lab)), 20);
  });

  test('so are those that describe() gets wrong', async () => {
    await lab.python(declareTraps, { name: lab.schema('traps') });
    await expectSameTables(lab, [lab.schema('traps')], 5);
    const { catalog } = await lab.context();
    expect(describeTable(catalog, getTable(catalog, lab.schema('traps'), 'OwnColumn'))).toBe(
      [
        'own_id               : int',
        '---',
        `site_id="home"       : varchar(8)                   # not the parent's comment`,
        '-> Site\n',
      ].join('\n'),
    );
  });
});

// The Elements take seconds to declare, so one server has to do.
describe.each(elementTargets.slice(0, 1))('definitions of the Elements on $name', (target) => {
  let lab, schemas;
  beforeAll(async () => {
    lab = await openLab(target);
    schemas = Object.values(await declareElements(lab));
  });
  afterAll(() => lab.close());

  test("read as describe()'s", async () => {
    const definitions = await definitionsIn(lab, schemas);
    const described = await lab.python(askForDescriptions, { definitions, names: schemas });
    definitions.forEach(({ text, name }, index) => {
      expect.soft(text, name).toBe(described[index].replace(/ +$/gm, ''));
    });
  });

  test('declare the same tables again', () => expectSameTables(lab, schemas, 80));
});
