import { AppError } from '@/lib/errors';
import { didYouMean } from '@/lib/suggest';
import type { Attribute, Catalog, ForeignKey, Schema, Table, TableId } from './types';

export function tableId(schema: string, name: string): TableId {
  // A dot in the schema's name is escaped, so that `a.b`.`c` and `a`.`b.c` stay apart.
  return `${schema.replace(/[\\.]/g, '\\$&')}.${name}`;
}

/** `ephys.Sorting.Unit` */
export function qualifiedName(table: Pick<Table, 'schema' | 'className'>): string {
  return `${table.schema}.${table.className}`;
}

interface Lookups {
  schemas: Map<string, Schema>;
  byClassName: Map<TableId, Table>;
  parentKeys: Map<TableId, ForeignKey[]>;
  childKeys: Map<TableId, ForeignKey[]>;
}

const lookupsOfCatalog = new WeakMap<Catalog, Lookups>();

function lookups(catalog: Catalog): Lookups {
  let found = lookupsOfCatalog.get(catalog);
  if (!found) {
    const tables = Object.values(catalog.tables);
    found = {
      schemas: new Map(catalog.schemas.map((schema) => [schema.name, schema])),
      byClassName: new Map(tables.map((table) => [tableId(table.schema, table.className), table])),
      parentKeys: new Map(tables.map((table) => [table.id, []])),
      childKeys: new Map(tables.map((table) => [table.id, []])),
    };
    for (const key of catalog.foreignKeys) {
      found.parentKeys.get(key.child)?.push(key);
      found.childKeys.get(key.parent)?.push(key);
    }
    lookupsOfCatalog.set(catalog, found);
  }
  return found;
}

export function findSchema(catalog: Catalog, name: string): Schema | undefined {
  return lookups(catalog).schemas.get(name);
}

/** By class name (`Session.Trial`) or SQL name. */
export function findTable(catalog: Catalog, schema: string, name: string): Table | undefined {
  const id = tableId(schema, name);
  return catalog.tables[id] ?? lookups(catalog).byClassName.get(id);
}

export function getTable(catalog: Catalog, schema: string, name: string): Table {
  const table = findTable(catalog, schema, name);
  if (table) return table;
  throw missingTable(catalog, `${schema}.${name}`);
}

/** By `schema.Class`, `schema.Master.Part` or `schema.sql_name`. */
export function getQualifiedTable(catalog: Catalog, name: string): Table {
  for (let dot = name.indexOf('.'); dot !== -1; dot = name.indexOf('.', dot + 1)) {
    const table = findTable(catalog, name.slice(0, dot), name.slice(dot + 1));
    if (table) return table;
  }
  throw missingTable(catalog, name);
}

function missingTable(catalog: Catalog, name: string): AppError {
  const hint = didYouMean(name, Object.values(catalog.tables).map(qualifiedName));
  return new AppError('not_found', `There is no table ${name}, or this account may not see it.${hint}`);
}

export function findAttribute(table: Pick<Table, 'attributes'>, name: string): Attribute | undefined {
  return table.attributes.find((attribute) => attribute.name === name);
}

export function getAttribute(table: Pick<Table, 'attributes' | 'className'>, name: string): Attribute {
  const attribute = findAttribute(table, name);
  if (attribute) return attribute;
  const hint = didYouMean(
    name,
    table.attributes.map((known) => known.name),
  );
  throw new AppError('unknown_attribute', `${table.className} has no attribute ${name}.${hint}`, {
    attribute: name,
  });
}

export function keyAttributes(table: Table): Attribute[] {
  return table.primaryKey.map((name) => getAttribute(table, name));
}

/** The foreign keys that lead from a table to its parents, in the order of its definition. */
export function parentKeys(catalog: Catalog, table: TableId): ForeignKey[] {
  return lookups(catalog).parentKeys.get(table) ?? [];
}

/** The foreign keys of other tables that refer to this one. */
export function childKeys(catalog: Catalog, table: TableId): ForeignKey[] {
  return lookups(catalog).childKeys.get(table) ?? [];
}

export function isAutoPopulated(table: Pick<Table, 'tier'>): boolean {
  return table.tier === 'imported' || table.tier === 'computed';
}

/** Manual and lookup tables and their parts. */
export function isHandEntered(catalog: Catalog, table: Table): boolean {
  const { tier } = (table.master ? catalog.tables[table.master] : undefined) ?? table;
  return tier === 'manual' || tier === 'lookup';
}
