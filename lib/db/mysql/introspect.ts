import type { Dialect } from '../dialect';
import type { Introspection, SqlColumn, SqlTable } from '../introspection';
import { quotedString, unquote } from '../quoted';
import { sql } from '../sql';
import type { Db } from '../types';
import { correctionForReadingAll, correctionForRoles, deleteGrants, type Correction } from './grants';

const systemSchemas = sql`('information_schema', 'mysql', 'performance_schema', 'sys')`;

type Count = string | number;

interface OfTable {
  s: string;
  t: string;
}

interface TableRow extends OfTable {
  kind: string;
  engine: string | null;
  comment: string | null;
  estimate: Count | null;
  bytes: Count | null;
}

interface ColumnRow extends OfTable {
  name: string;
  place: Count;
  type: string;
  nullable: string;
  preset: string | null;
  extra: string | null;
  comment: string;
  charset: string | null;
  coll: string | null;
  privileges: string;
}

interface IndexRow extends OfTable {
  name: string;
  place: Count;
  col: string | null;
  repeats: Count;
}

interface ReferenceRow extends OfTable {
  name: string;
  place: Count;
  col: string;
  ps: string;
  pt: string;
  pcol: string;
}

// Every column has an alias, since MySQL 8 would otherwise label it in upper case.
export const queries = {
  schemas: sql`SELECT schema_name AS name FROM information_schema.schemata WHERE schema_name NOT IN ${systemSchemas}`,
  tables: sql`
    SELECT table_schema AS s, table_name AS t, table_type AS kind, engine AS engine, table_comment AS comment,
      table_rows AS estimate, data_length + index_length AS bytes
    FROM information_schema.tables WHERE table_schema NOT IN ${systemSchemas}`,
  columns: sql`
    SELECT table_schema AS s, table_name AS t, column_name AS name, ordinal_position AS place, column_type AS type,
      is_nullable AS nullable, column_default AS preset, extra AS extra, column_comment AS comment,
      character_set_name AS charset, collation_name AS coll, privileges AS privileges
    FROM information_schema.columns WHERE table_schema NOT IN ${systemSchemas}`,
  indexes: sql`
    SELECT table_schema AS s, table_name AS t, index_name AS name, seq_in_index AS place, column_name AS col,
      non_unique AS repeats
    FROM information_schema.statistics WHERE table_schema NOT IN ${systemSchemas}`,
  references: sql`
    SELECT table_schema AS s, table_name AS t, constraint_name AS name, ordinal_position AS place, column_name AS col,
      referenced_table_schema AS ps, referenced_table_name AS pt, referenced_column_name AS pcol
    FROM information_schema.key_column_usage
    WHERE referenced_table_name IS NOT NULL AND table_schema NOT IN ${systemSchemas}`,
};

const wholeString = new RegExp(`^${quotedString}$`);

function readDefault(row: ColumnRow, product: Dialect['product']): SqlColumn['default'] {
  // MySQL 8 sends this column, and the type, as binary.
  const text = row.preset === null ? null : String(row.preset);
  if (text === null) return null;
  const isTime = /^(datetime|timestamp)/.test(String(row.type));
  if (isTime && /^current_timestamp(\(\d?\))?$/i.test(text)) return { kind: 'now' };
  if (product === 'mysql')
    return { kind: row.extra?.includes('DEFAULT_GENERATED') ? 'expression' : 'value', text };
  // MariaDB prints a default as SQL.
  if (text === 'NULL') return null;
  if (wholeString.test(text)) return { kind: 'value', text: unquote(text) };
  return { kind: Number.isNaN(Number(text)) ? 'expression' : 'value', text };
}

function readColumn(row: ColumnRow, product: Dialect['product']): SqlColumn {
  const serverType = String(row.type);
  return {
    name: row.name,
    type: serverType.replace(/^(\w*int|year)\(\d+\)/, '$1').replace(/ \/\*[^']*\*\/$/, ''),
    serverType,
    nullable: row.nullable === 'YES',
    default: readDefault(row, product),
    autoIncrement: /auto_increment/i.test(row.extra ?? ''),
    generated: /(VIRTUAL|STORED|PERSISTENT) GENERATED/i.test(row.extra ?? ''),
    comment: String(row.comment),
    charset: row.charset,
    collation: row.coll,
  };
}

const byPlace = <Row extends { place: Count }>(rows: Row[]): Row[] =>
  rows.sort((a, b) => Number(a.place) - Number(b.place));

function findOrAdd<Item extends { name: string }>(items: Item[], item: Item): Item {
  const found = items.find(({ name }) => name === item.name);
  if (!found) items.push(item);
  return found ?? item;
}

async function privilegeCorrection(db: Db, grantLines: string[]): Promise<Correction> {
  if (db.dialect.product === 'mariadb' || db.dialect.version.startsWith('5.'))
    return correctionForReadingAll(grantLines);
  // With partial revokes, a schema's name in a grant is never a pattern.
  const [row] = await db.query(sql`SELECT CURRENT_ROLE() <> 'NONE' AND NOT @@partial_revokes AS affected`);
  return Number(row!.affected) ? correctionForRoles(grantLines) : () => null;
}

export async function introspectMysql(db: Db): Promise<Introspection> {
  const [schemas, tableRows, columns, indexes, references, grants] = await Promise.all([
    db.query<{ name: string }>(queries.schemas),
    db.query<TableRow>(queries.tables),
    db.query<ColumnRow>(queries.columns),
    db.query<IndexRow>(queries.indexes),
    db.query<ReferenceRow>(queries.references),
    db.query(sql`SHOW GRANTS`),
  ]);
  const grantLines = grants.map((row) => String(Object.values(row)[0]));
  const mayDelete = deleteGrants(grantLines);
  const corrected = await privilegeCorrection(db, grantLines);

  const tables = new Map<string, SqlTable>();
  const keyOf = (row: OfTable): string => `${row.s}\0${row.t}`;
  for (const row of tableRows) {
    const isView = row.kind === 'VIEW';
    tables.set(keyOf(row), {
      schema: row.s,
      name: row.t,
      comment: isView ? '' : String(row.comment ?? ''),
      isView,
      transactional: row.engine === 'InnoDB',
      rowEstimate: row.estimate === null ? null : Number(row.estimate),
      bytes: row.bytes === null ? null : Number(row.bytes),
      can: { select: true, insert: false, update: false, delete: mayDelete(row.s, row.t) },
      columns: [],
      primaryKey: [],
      indexes: [],
      foreignKeys: [],
    });
  }
  for (const row of byPlace(columns)) {
    const table = tables.get(keyOf(row));
    if (!table) continue;
    table.columns.push(readColumn(row, db.dialect.product));
    table.can.select &&= row.privileges.includes('select');
    table.can.insert ||= row.privileges.includes('insert');
    table.can.update ||= row.privileges.includes('update');
  }
  for (const { schema, name, can } of tables.values())
    for (const privilege of ['select', 'insert', 'update'] as const)
      can[privilege] = corrected(schema, name, privilege.toUpperCase()) ?? can[privilege];
  const expressionIndexes = new Set(
    indexes.filter((row) => row.col === null).map((row) => keyOf(row) + row.name),
  );
  for (const row of byPlace(indexes)) {
    const table = tables.get(keyOf(row));
    if (!table || row.col === null || expressionIndexes.has(keyOf(row) + row.name)) continue;
    if (row.name === 'PRIMARY') table.primaryKey.push(row.col);
    else
      findOrAdd(table.indexes, { name: row.name, columns: [], unique: !Number(row.repeats) }).columns.push(
        row.col,
      );
  }
  for (const row of byPlace(references)) {
    const table = tables.get(keyOf(row));
    if (!table) continue;
    const key = findOrAdd(table.foreignKeys, {
      name: row.name,
      parentSchema: row.ps,
      parentName: row.pt,
      columns: [],
    });
    key.columns.push({ child: row.col, parent: row.pcol });
  }
  // MySQL 8 lists the tables of a schema that only a role's pattern covers, but not the schema.
  const schemaNames = new Set([...schemas.map(({ name }) => name), ...tableRows.map((row) => row.s)]);
  return { schemas: [...schemaNames], tables: [...tables.values()] };
}
