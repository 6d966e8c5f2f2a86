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

const keyOf = (row: OfTable): string => `${row.s}\0${row.t}`;

/** Gives each table's rows in order of place. Most come in runs of one table, so few need looking up. */
function groupByTable<Row extends OfTable & { place: Count }>(rows: Row[]): (table: OfTable) => Row[] {
  const groups = new Map<string, Row[]>();
  let group: Row[] = [];
  for (const row of rows) {
    if (group[0]?.t !== row.t || group[0].s !== row.s) {
      group = groups.get(keyOf(row)) ?? [];
      groups.set(keyOf(row), group);
    }
    group.push(row);
  }
  return (table) => (groups.get(keyOf(table)) ?? []).sort((a, b) => Number(a.place) - Number(b.place));
}

function findOrAdd<Item extends { name: string }>(items: Item[], item: Item): Item {
  const found = items.find(({ name }) => name === item.name);
  if (!found) items.push(item);
  return found ?? item;
}

function readIndexes(rows: IndexRow[]): Pick<SqlTable, 'primaryKey' | 'indexes'> {
  const onExpressions = rows.filter(({ col }) => col === null).map(({ name }) => name);
  const primaryKey: string[] = [];
  const indexes: SqlTable['indexes'] = [];
  for (const { name, col, repeats } of rows) {
    if (col === null || onExpressions.includes(name)) continue;
    if (name === 'PRIMARY') primaryKey.push(col);
    else findOrAdd(indexes, { name, columns: [], unique: !Number(repeats) }).columns.push(col);
  }
  return { primaryKey, indexes };
}

function readForeignKeys(rows: ReferenceRow[]): SqlTable['foreignKeys'] {
  const keys: SqlTable['foreignKeys'] = [];
  for (const row of rows) {
    const key = findOrAdd(keys, { name: row.name, parentSchema: row.ps, parentName: row.pt, columns: [] });
    key.columns.push({ child: row.col, parent: row.pcol });
  }
  return keys;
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
  const [columnsOf, indexesOf, referencesOf] = [
    groupByTable(columns),
    groupByTable(indexes),
    groupByTable(references),
  ];

  const tables = tableRows.map((row): SqlTable => {
    const isView = row.kind === 'VIEW';
    const columnRows = columnsOf(row);
    const lists = (privilege: string) => (column: ColumnRow) => column.privileges.includes(privilege);
    return {
      schema: row.s,
      name: row.t,
      comment: isView ? '' : String(row.comment ?? ''),
      isView,
      transactional: row.engine === 'InnoDB',
      rowEstimate: row.estimate === null ? null : Number(row.estimate),
      bytes: row.bytes === null ? null : Number(row.bytes),
      can: {
        select: corrected(row.s, row.t, 'SELECT') ?? columnRows.every(lists('select')),
        insert: corrected(row.s, row.t, 'INSERT') ?? columnRows.some(lists('insert')),
        update: corrected(row.s, row.t, 'UPDATE') ?? columnRows.some(lists('update')),
        delete: mayDelete(row.s, row.t),
      },
      columns: columnRows.map((column) => readColumn(column, db.dialect.product)),
      ...readIndexes(indexesOf(row)),
      foreignKeys: readForeignKeys(referencesOf(row)),
    };
  });
  // MySQL 8 lists the tables of a schema that only a role's pattern covers, but not the schema.
  const schemaNames = new Set([...schemas.map(({ name }) => name), ...tableRows.map((row) => row.s)]);
  return { schemas: [...schemaNames], tables };
}
