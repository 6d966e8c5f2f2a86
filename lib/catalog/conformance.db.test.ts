import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { declareAwkward } from '@/testing/fixtures/awkward';
import {
  askDataJoint,
  type DataJointAttribute,
  type DataJointTable,
} from '@/testing/fixtures/datajoint-view';
import { declareElements, elementTargets } from '@/testing/fixtures/elements';
import { openLab, targets, type Lab } from '@/testing/lab';
import { getAttribute, getTable, parentKeys } from './lookup';
import type { Attribute, Catalog, Table } from './types';

const inOrder = <Item>(items: Item[]) =>
  items.toSorted((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));

function ourDefault({ default: value }: Attribute) {
  return value?.kind === 'now' ? 'now' : value && value.text;
}

/** DataJoint gives a default in quotes, and on PostgreSQL with the server's cast. */
function theirDefault(text: string | null) {
  if (text === null || text === 'null') return null;
  const bare = text.replace(/^"(.*)"$/s, '$1').replace(/^'(.*)'::.+$/s, '$1');
  return /^current_timestamp(\(\d?\))?$/i.test(bare) ? 'now' : bare;
}

/** DataJoint repeats the server's spelling of a native type; we have one spelling for all servers. */
const ourSpelling: Record<string, string> = {
  'year(4)': 'year',
  integer: 'int',
  'double precision': 'double',
  'time without time zone': 'time(6)',
  'timestamp without time zone': 'datetime(6)',
};

/** 2.x cuts its marker at a colon inside an enum's label, and takes the rest for the comment. */
function mendEnum(attribute: DataJointAttribute): DataJointAttribute {
  if (!/^enum\([^)]*$/.test(attribute.type)) return attribute;
  const [, type = '', comment = ''] = /^(.*'\)):(.*)$/.exec(`${attribute.type}:${attribute.comment}`) ?? [];
  return { ...attribute, type, comment };
}

/**
 * 2.x forgets an inherited attribute's declared type, and on PostgreSQL its comment.
 * We show those that DataJoint reports for the table where the attribute is defined.
 */
function asDeclared(all: DataJointTable[], table: DataJointTable, name: string): DataJointAttribute {
  const attribute = mendEnum(table.attributes.find((candidate) => candidate.name === name)!);
  const key = table.parents.find(({ attributes }) => name in attributes);
  if (!key) return { ...attribute, type: ourSpelling[attribute.type] ?? attribute.type };
  const parent = all.find((candidate) => candidate.schema === key.schema && candidate.name === key.name)!;
  const origin = asDeclared(all, parent, key.attributes[name]!);
  return { ...attribute, type: origin.type, comment: attribute.comment || origin.comment };
}

function ours(catalog: Catalog, table: Table) {
  return {
    className: table.className,
    tier: table.tier,
    comment: table.comment,
    primaryKey: table.primaryKey,
    attributes: table.attributes.map((attribute) => ({
      name: attribute.name,
      type: attribute.declaredType,
      nullable: attribute.nullable,
      default: ourDefault(attribute),
      autoIncrement: attribute.autoIncrement,
      comment: attribute.comment,
    })),
    parents: inOrder(
      parentKeys(catalog, table.id).map((key) => ({
        schema: catalog.tables[key.parent]!.schema,
        name: catalog.tables[key.parent]!.name,
        attributes: Object.fromEntries(key.attributes.map(({ child, parent }) => [child, parent])),
        primary: key.primary,
        multi: key.multi,
        renamed: key.renamed,
      })),
    ),
  };
}

function theirs(all: DataJointTable[], table: DataJointTable) {
  const { className, tier, comment, primaryKey } = table;
  const attributes = table.attributes
    .map(({ name }) => asDeclared(all, table, name))
    .map((attribute) => ({ ...attribute, default: theirDefault(attribute.default) }));
  return { className, tier, comment, primaryKey, attributes, parents: inOrder(table.parents) };
}

/** Compares every table that DataJoint declared, and returns the names of those that only we list. */
function expectConformance(catalog: Catalog, reported: DataJointTable[]): string[] {
  const unreported = new Set(Object.values(catalog.tables));
  for (const expected of reported) {
    const table = getTable(catalog, expected.schema, expected.name);
    unreported.delete(table);
    expect.soft(ours(catalog, table), table.id).toEqual(theirs(reported, expected));
    if (table.tier === 'part')
      expect.soft(catalog.tables[table.master!]?.className, table.id).toBe(expected.className.split('.')[0]);
  }
  return [...unreported].map(({ name }) => name).sort();
}

describe.each(targets)('awkward schemas on $name', (target) => {
  let lab: Lab;
  let schemas: Awaited<ReturnType<typeof declareAwkward>>;
  let catalog: Catalog;
  const inValues = (name: string) => getTable(catalog, schemas.values, name);

  beforeAll(async () => {
    lab = await openLab(target);
    schemas = await declareAwkward(lab);
    ({ catalog } = await lab.context());
  });
  afterAll(() => lab?.close());

  test('every table is as DataJoint reports it', async () => {
    const madeInSql = ['Legacy Data', '__orphan__part', 'keyless', 'noted_text', 'place'];
    expect(expectConformance(catalog, await askDataJoint(lab, Object.values(schemas)))).toEqual(madeInSql);
  });

  test('an account that can only read sees the same structure', async () => {
    const names = Object.values(schemas);
    const reader = await lab.account(Object.fromEntries(names.map((name) => [name, ['select' as const]])));
    const structure = (seen: Catalog) => Object.values(seen.tables).map((table) => ours(seen, table));
    expect(structure((await lab.context(reader)).catalog)).toEqual(structure(catalog));
  });

  test('nullable and unique references are those of the definitions', () => {
    const keys = (name: string) =>
      parentKeys(catalog, getTable(catalog, schemas.keys, name).id).map(({ parent, nullable, unique }) => [
        catalog.tables[parent]!.className,
        { nullable, unique },
      ]);
    expect(keys('Duty')).toEqual([['User', { nullable: false, unique: false }]]);
    expect(keys('Animal')).toEqual([['User', { nullable: true, unique: false }]]);
    expect(keys('Badge')).toEqual([
      ['User', { nullable: false, unique: true }],
      ['Animal', { nullable: true, unique: true }],
    ]);
  });

  test('odd enum labels are kept whole', async () => {
    const options = await lab.python('result = awkward_values.AREAS');
    expect(getAttribute(inValues('Area'), 'area')).toMatchObject({
      type: { kind: 'enum', options },
      comment: 'odd labels',
    });
  });

  test('a hidden attribute is kept apart', () => {
    expect(inValues('Hidden').hiddenAttributes.map(({ name }) => name)).toContain('_checked');
  });

  test('what DataJoint did not make is listed for what it is', () => {
    expect(inValues('__orphan__part')).toMatchObject({ tier: 'part', master: null, primaryKey: ['id'] });
    expect(inValues('Legacy Data')).toMatchObject({ tier: 'unknown', primaryKey: ['Row ID'] });
    expect(inValues('noted_text')).toMatchObject({ tier: 'unknown', isView: true, primaryKey: [] });
    expect(inValues('keyless').primaryKey).toEqual([]);
    expect(getAttribute(inValues('place'), 'spot').type).toEqual({ kind: 'other' });
  });
});

describe.each(elementTargets)('DataJoint Elements on $name', (target) => {
  let lab: Lab;
  beforeAll(async () => {
    lab = await openLab(target);
  });
  afterAll(() => lab?.close());

  test('every table is as DataJoint reports it', async () => {
    const reported = await askDataJoint(lab, Object.values(await declareElements(lab)));
    expect(reported).toHaveLength(90);
    expect(expectConformance((await lab.context()).catalog, reported)).toEqual([]);
  });
});
