import { createHash } from 'node:crypto';
import { introspect, type Introspection, type SqlForeignKey, type SqlTable } from '@/lib/db/introspection';
import type { Db } from '@/lib/db/types';
import { generationOfMarker, readAttribute, splitComment } from './attributes';
import { findAttribute, tableId } from './lookup';
import { isHiddenTableName, readTableName } from './names';
import type { Attribute, Catalog, ForeignKey, Generation, Schema, Table, TableId } from './types';

const bulkyRowBytes = 256 * 1024;

export async function loadCatalog(db: Db): Promise<Catalog> {
  return buildCatalog(await introspect(db));
}

const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export function buildCatalog(introspection: Introspection): Catalog {
  const sources = introspection.tables.sort(
    (a, b) => compareText(a.schema, b.schema) || compareText(a.name, b.name),
  );
  const sourcesOfSchema = new Map(introspection.schemas.sort().map((name) => [name, [] as SqlTable[]]));
  for (const source of sources) sourcesOfSchema.get(source.schema)?.push(source);

  const catalog: Catalog = { version: versionOf(introspection), schemas: [], tables: {}, foreignKeys: [] };
  for (const [name, inSchema] of sourcesOfSchema) {
    const schema: Schema = { name, generation: generationOf(inSchema), tables: [], hiddenTables: {} };
    const visible: Table[] = [];
    for (const source of inSchema) {
      const table = readTable(source, schema.generation);
      if (isHiddenTableName(table.name)) {
        schema.hiddenTables[table.name] = table;
        continue;
      }
      visible.push(table);
      catalog.tables[table.id] = table;
      catalog.foreignKeys.push(...readForeignKeys(source, table));
    }
    linkParts(visible, catalog.tables);
    keepClassNamesApart(visible);
    schema.tables = visible.sort((a, b) => compareText(a.className, b.className)).map((table) => table.id);
    catalog.schemas.push(schema);
  }
  inheritDeclarations(catalog, sources);
  return catalog;
}

function versionOf({ schemas, tables }: Introspection): string {
  const hash = createHash('sha1').update(JSON.stringify(schemas));
  for (const table of tables) hash.update(JSON.stringify({ ...table, rowEstimate: 0, bytes: 0 }));
  return hash.digest('hex').slice(0, 16);
}

function generationOf(sources: SqlTable[]): Generation | null {
  const signs = new Set<Generation | null>();
  for (const { name, columns } of sources) {
    if (/^~(lineage$|~)/.test(name)) signs.add('modern');
    else if (/^~(log$|jobs$|external)/.test(name)) signs.add('legacy');
    for (const column of columns) {
      const { marker } = splitComment(column.comment);
      if (marker !== null) signs.add(generationOfMarker(marker));
    }
  }
  signs.delete(null);
  return signs.size === 1 ? (signs.has('legacy') ? 'legacy' : 'modern') : null;
}

function readTable(source: SqlTable, generation: Generation | null): Table {
  const { tier, className } = source.isView
    ? { tier: 'unknown' as const, className: source.name }
    : readTableName(source.name);
  const columns = source.columns.map((column) =>
    readAttribute(column, source.primaryKey.includes(column.name), generation),
  );
  // In a table that DataJoint did not make, an underscore hides nothing: `_id` may well be the key.
  const isHidden = ({ name, inKey }: Attribute): boolean =>
    name.startsWith('_') &&
    (inKey ? name === '_singleton' : tier !== 'unknown' || isHiddenTableName(source.name));
  const attributes = columns.filter((attribute) => !isHidden(attribute));
  const isVisible = (name: string): boolean => attributes.some((attribute) => attribute.name === name);

  const isBulky = (source.bytes ?? 0) / Math.max(source.rowEstimate ?? 0, 1) > bulkyRowBytes;
  for (const { type } of attributes) if (isBulky && type.kind === 'blob') type.bulky = true;

  // With grants on single columns, part of the key may be out of sight, and the rest identifies no row.
  const primaryKey = source.primaryKey.every(isVisible) ? source.primaryKey : [];
  if (primaryKey.length === 0) for (const attribute of attributes) attribute.inKey = false;

  return {
    id: tableId(source.schema, source.name),
    schema: source.schema,
    name: source.name,
    className,
    tier,
    comment: source.comment,
    master: null,
    parts: [],
    attributes,
    hiddenAttributes: columns.filter(isHidden),
    primaryKey,
    indexes: source.indexes
      .filter((index) => index.columns.every(isVisible))
      .map(({ name, columns, unique }) => ({ name, attributes: columns, unique })),
    isView: source.isView,
    transactional: source.transactional,
    rowEstimate: source.can.select ? source.rowEstimate : null,
    bytes: source.can.select ? source.bytes : null,
    can: { ...source.can, select: source.can.select && columns.length > 0 },
  };
}

function readForeignKeys(source: SqlTable, table: Table): ForeignKey[] {
  const placeOf = (name: string): number =>
    table.attributes.findIndex((attribute) => attribute.name === name);
  const places = (key: SqlForeignKey): number[] => key.columns.map(({ child }) => placeOf(child));
  return source.foreignKeys
    .filter((key) => !isHiddenTableName(key.parentName) && !places(key).includes(-1))
    .sort((a, b) => Math.max(...places(a)) - Math.max(...places(b)))
    .map((key) => {
      const children = key.columns.map(({ child }) => child);
      const isExactly = (names: string[]): boolean =>
        names.length === children.length && names.every((name) => children.includes(name));
      return {
        name: key.name,
        child: table.id,
        parent: tableId(key.parentSchema, key.parentName),
        attributes: key.columns,
        primary: children.every((name) => table.primaryKey.includes(name)),
        multi: !isExactly(table.primaryKey),
        renamed: key.columns.some(({ child, parent }) => child !== parent),
        nullable: children.some((name) => findAttribute(table, name)?.nullable),
        unique: table.indexes.some((index) => index.unique && isExactly(index.attributes)),
      };
    });
}

function linkParts(tables: Table[], byId: Record<TableId, Table>): void {
  for (const part of tables) {
    const { masterName } = readTableName(part.name);
    const master = part.tier === 'part' && masterName ? byId[tableId(part.schema, masterName)] : undefined;
    if (!master) continue;
    part.master = master.id;
    master.parts.push(part.id);
  }
}

/** `scan` and `_scan` are both `Scan`. Such tables go by their SQL names, so that no link opens the wrong one. */
function keepClassNamesApart(tables: Table[]): void {
  const uses = new Map<string, number>();
  for (const { className } of tables) uses.set(className, (uses.get(className) ?? 0) + 1);
  for (const table of tables) if (uses.get(table.className) !== 1) table.className = table.name;
}

/** An attribute that comes through a foreign key loses its type marker, and on PostgreSQL its comment too. */
function inheritDeclarations({ tables, foreignKeys }: Catalog, sources: SqlTable[]): void {
  const marked = new Set<Attribute | undefined>();
  for (const source of sources) {
    const table = tables[tableId(source.schema, source.name)];
    for (const column of source.columns) {
      if (table && column.comment.startsWith(':')) marked.add(findAttribute(table, column.name));
    }
  }
  const origins = new Map<Attribute, Attribute>();
  for (const key of foreignKeys) {
    const [child, parent] = [tables[key.child], tables[key.parent]];
    if (!child || !parent) continue;
    for (const pair of key.attributes) {
      const [heir, origin] = [findAttribute(child, pair.child), findAttribute(parent, pair.parent)];
      if (heir && origin && !origins.has(heir)) origins.set(heir, origin);
    }
  }
  const inherit = (heir: Attribute): void => {
    const origin = origins.get(heir);
    if (!origin) return;
    origins.delete(heir);
    inherit(origin);
    heir.comment ||= origin.comment;
    if (marked.has(heir) || heir.sqlType !== origin.sqlType) return;
    heir.declaredType = origin.declaredType;
    if (origin.type.kind === 'boolean' || origin.type.kind === 'uuid') heir.type = origin.type;
  };
  for (const heir of [...origins.keys()]) inherit(heir);
}
