import type { Introspection, SqlColumn, SqlTable } from '../introspection';
import { quote } from '../quoted';
import { sql } from '../sql';
import type { Db } from '../types';

// INFORMATION_SCHEMA hides constraints from an account that can only read, and holds no comments.
const visibleSchema = sql`n.nspname !~ '^pg_' AND n.nspname <> 'information_schema' AND has_schema_privilege(n.oid, 'USAGE')`;
const visibleTables = sql`
  pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace AND ${visibleSchema}
    AND c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition
    AND has_any_column_privilege(c.oid, 'SELECT, INSERT, UPDATE, REFERENCES')`;

const columnNames = (table: string, numbers: string) => sql`
  (SELECT json_agg(a.attname ORDER BY k.place) FROM unnest(${sql.raw(numbers)}) WITH ORDINALITY k(number, place)
    JOIN pg_attribute a ON a.attrelid = ${sql.raw(table)} AND a.attnum = k.number)`;

const queries = {
  schemas: sql`SELECT n.nspname AS name FROM pg_namespace n WHERE ${visibleSchema}`,
  tables: sql`
    SELECT c.oid, n.nspname AS schema, c.relname AS name, c.relkind AS kind, obj_description(c.oid, 'pg_class') AS comment,
      CASE WHEN c.reltuples >= 0 THEN c.reltuples::float8 ELSE pg_stat_get_live_tuples(c.oid) END AS estimate,
      (c.relpages + COALESCE(toast.relpages, 0))::float8 * current_setting('block_size')::int AS bytes,
      has_any_column_privilege(c.oid, 'INSERT') AS "mayInsert", has_any_column_privilege(c.oid, 'UPDATE') AS "mayUpdate",
      has_table_privilege(c.oid, 'DELETE') AS "mayDelete"
    FROM ${visibleTables} LEFT JOIN pg_class toast ON toast.oid = c.reltoastrelid`,
  columns: sql`
    SELECT c.oid, a.attname AS name, format_type(a.atttypid, a.atttypmod) AS type, NOT a.attnotnull AS nullable,
      pg_get_expr(d.adbin, d.adrelid) AS preset, a.attidentity <> '' AS identity, a.attgenerated <> '' AS generated,
      note.description AS comment, has_column_privilege(c.oid, a.attnum, 'SELECT') AS readable,
      (SELECT json_agg(e.enumlabel ORDER BY e.enumsortorder) FROM pg_enum e WHERE e.enumtypid = a.atttypid) AS labels
    FROM ${visibleTables}
      JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
      LEFT JOIN pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
      LEFT JOIN pg_description note ON note.objoid = c.oid AND note.classoid = 'pg_class'::regclass AND note.objsubid = a.attnum
    WHERE has_column_privilege(c.oid, a.attnum, 'SELECT, INSERT, UPDATE, REFERENCES')
    ORDER BY a.attnum`,
  indexes: sql`
    SELECT c.oid, i.relname AS name, x.indisprimary AS "primary", x.indisunique AND x.indpred IS NULL AS "unique",
      ${columnNames('c.oid', '(x.indkey::int2[])[0:x.indnkeyatts - 1]')} AS columns
    FROM ${visibleTables} JOIN pg_index x ON x.indrelid = c.oid AND x.indexprs IS NULL JOIN pg_class i ON i.oid = x.indexrelid
    ORDER BY i.oid`,
  references: sql`
    SELECT c.oid, f.conname AS name, pn.nspname AS "parentSchema", p.relname AS "parentName",
      ${columnNames('c.oid', 'f.conkey')} AS children, ${columnNames('p.oid', 'f.confkey')} AS parents
    FROM ${visibleTables} JOIN pg_constraint f ON f.conrelid = c.oid AND f.contype = 'f' AND f.conparentid = 0
      JOIN pg_class p ON p.oid = f.confrelid JOIN pg_namespace pn ON pn.oid = p.relnamespace
    ORDER BY f.oid`,
};

interface Named {
  oid: string;
  name: string;
}

interface TableRow extends Named {
  schema: string;
  kind: string;
  comment: string | null;
  estimate: number;
  bytes: number;
  mayInsert: boolean;
  mayUpdate: boolean;
  mayDelete: boolean;
}

interface ColumnRow extends Named {
  type: string;
  nullable: boolean;
  preset: string | null;
  identity: boolean;
  generated: boolean;
  comment: string | null;
  readable: boolean;
  labels: string | null;
}

const names = (json: string): string[] => JSON.parse(json) as string[];

const mysqlSpellings: [RegExp, string][] = [
  [/^integer$/, 'int'],
  [/^real$/, 'float'],
  [/^double precision$/, 'double'],
  [/^numeric(\(\d+,\d+\))$/, 'decimal$1'],
  [/^character varying(\(\d+\))?$/, 'varchar$1'],
  [/^character(\(\d+\))$/, 'char$1'],
  // Without a precision, PostgreSQL keeps microseconds.
  [/^timestamp without time zone$/, 'datetime(6)'],
  [/^timestamp(\(\d\)) without time zone$/, 'datetime$1'],
  [/^time without time zone$/, 'time(6)'],
  [/^time(\(\d\)) without time zone$/, 'time$1'],
  [/^jsonb$/, 'json'],
];

function readType({ type, labels }: ColumnRow): string {
  if (labels !== null) return `enum(${names(labels).map(quote).join(',')})`;
  const spelling = mysqlSpellings.find(([pattern]) => pattern.test(type));
  return spelling ? type.replace(...spelling) : type;
}

function readDefault(text: string | null): SqlColumn['default'] {
  if (text === null || /^(NULL(::|$)|nextval\()/.test(text)) return null;
  if (/^(CURRENT_TIMESTAMP|LOCALTIMESTAMP|now)(\(\d?\))?$/.test(text)) return { kind: 'now' };
  const quoted = /^'((?:[^']|'')*)'(::[^']+)?$/.exec(text)?.[1];
  if (quoted !== undefined) return { kind: 'value', text: quoted.replaceAll("''", "'") };
  return { kind: /^(-?[\d.]+|true|false)$/.test(text) ? 'value' : 'expression', text };
}

export async function introspectPostgres(db: Db): Promise<Introspection> {
  const [schemas, tableRows, columns, indexes, references] = await Promise.all([
    db.query<{ name: string }>(queries.schemas),
    db.query<TableRow>(queries.tables),
    db.query<ColumnRow>(queries.columns),
    db.query<Named & { primary: boolean; unique: boolean; columns: string }>(queries.indexes),
    db.query<Named & Record<'parentSchema' | 'parentName' | 'children' | 'parents', string>>(
      queries.references,
    ),
  ]);

  const tables = new Map<string, SqlTable>();
  for (const row of tableRows) {
    const transactional = row.kind === 'r' || row.kind === 'p';
    tables.set(row.oid, {
      schema: row.schema,
      name: row.name,
      comment: row.comment ?? '',
      isView: row.kind === 'v' || row.kind === 'm',
      transactional,
      rowEstimate: transactional ? row.estimate : null,
      bytes: row.bytes > 0 ? row.bytes : null,
      can: { select: true, insert: row.mayInsert, update: row.mayUpdate, delete: row.mayDelete },
      columns: [],
      primaryKey: [],
      indexes: [],
      foreignKeys: [],
    });
  }
  for (const row of columns) {
    const table = tables.get(row.oid);
    if (!table) continue;
    table.can.select &&= row.readable;
    table.columns.push({
      name: row.name,
      type: readType(row),
      serverType: row.type,
      nullable: row.nullable,
      default: row.generated ? null : readDefault(row.preset),
      autoIncrement: row.identity || (row.preset?.startsWith('nextval(') ?? false),
      generated: row.generated,
      comment: row.comment ?? '',
      charset: null,
      collation: null,
    });
  }
  for (const row of indexes) {
    const table = tables.get(row.oid);
    if (table && row.primary) table.primaryKey = names(row.columns);
    else table?.indexes.push({ name: row.name, columns: names(row.columns), unique: row.unique });
  }
  for (const { oid, name, parentSchema, parentName, children, parents } of references) {
    const parentColumns = names(parents);
    const pairs = names(children).map((child, place) => ({ child, parent: parentColumns[place] ?? child }));
    tables.get(oid)?.foreignKeys.push({ name, parentSchema, parentName, columns: pairs });
  }
  // Every database has `public`; it is listed only when it holds something.
  const used = new Set(tableRows.map(({ schema }) => schema));
  return {
    schemas: schemas.map(({ name }) => name).filter((name) => name !== 'public' || used.has(name)),
    tables: [...tables.values()],
  };
}
