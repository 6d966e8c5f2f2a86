import type { Attribute, BlobType } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { column, sql, type Sql } from '@/lib/db/sql';
import type { Cell, RawRow } from '@/lib/db/types';
import { shortestFloat32 } from './decimal';
import { hyphenateUuid } from './parse-text';
import type { BlobDescription, Row, Value } from './types';

const unknownSize = -1;

function selectBlob(dialect: Dialect, attribute: Attribute, type: BlobType, source: Sql): Sql {
  if (type.storage === 'json') return source;
  const onlyWhetherNull = sql`CASE WHEN ${source} IS NOT NULL THEN ${unknownSize} END`;
  if (type.storage === 'hash') return onlyWhetherNull;
  // InnoDB reads the whole of a blob to give its length; PostgreSQL does not.
  if (type.bulky && dialect.name === 'mysql' && !attribute.nullable) return sql`${unknownSize}`;
  return sql`OCTET_LENGTH(${source})`;
}

/**
 * What to select so that `readValue` gets the exact value, or the description of a blob.
 * For a column of an outer join, pass the attribute as nullable.
 */
export function selectValue(dialect: Dialect, attribute: Attribute, source: Sql): Sql {
  const { type, sqlType } = attribute;
  if (type.kind === 'blob') return selectBlob(dialect, attribute, type, source);
  if (dialect.name === 'postgres') return type.kind === 'other' ? sql`CAST(${source} AS text)` : source;
  // MySQL prints only six digits of a FLOAT, but every digit of a double.
  if (type.kind === 'float' && (type.bits === 32 || type.scale !== null)) return sql`(${source} + 0e0)`;
  if (type.kind !== 'other') return source;
  if (sqlType.startsWith('bit(')) return sql`CAST(${source} AS UNSIGNED)`;
  return /^(geom|(multi)?(point|linestring|polygon))/.test(sqlType) ? sql`ST_AsText(${source})` : source;
}

function describeStored(type: BlobType, json: string): BlobDescription {
  try {
    const { size, path } = JSON.parse(json) as { size?: unknown; path?: unknown };
    const named = type.content === 'filepath' && typeof path === 'string';
    return { blob: true, bytes: typeof size === 'number' ? size : null, ...(named && { name: path }) };
  } catch {
    // The cell says what is wrong when its preview is asked for.
    return { blob: true, bytes: null };
  }
}

export function readValue({ type }: Attribute, cell: Cell | undefined): Value {
  if (cell === null || cell === undefined) return null;
  switch (type.kind) {
    case 'integer':
      // ZEROFILL pads the text.
      return type.bits === 64 ? String(cell).replace(/^0+(?=\d)/, '') : Number(cell);
    case 'decimal':
      return type.unsigned ? String(cell).replace(/^0+(?=\d)/, '') : String(cell);
    case 'year':
      return Number(cell);
    case 'float': {
      const value = Number(cell);
      if (!Number.isFinite(value)) return String(value);
      return type.bits === 32 ? shortestFloat32(value) : value;
    }
    case 'boolean':
      return [0, 1].includes(Number(cell)) ? Number(cell) === 1 : Number(cell);
    case 'uuid':
      return typeof cell === 'object' ? hyphenateUuid(cell.toString('hex')) : cell;
    case 'blob':
      if (type.storage === 'json') return describeStored(type, String(cell));
      return { blob: true, bytes: Number(cell) === unknownSize ? null : Number(cell) };
    case 'binary':
    case 'other':
      if (typeof cell !== 'object') return String(cell);
      return Buffer.isBuffer(cell) ? `0x${cell.toString('hex')}` : JSON.stringify(cell);
    default:
      return String(cell);
  }
}

/**
 * The attributes under their own names, for `readRow`. Give the table an alias and sort by `alias.name`:
 * a bare name in ORDER BY would mean the selected expression, which no index serves.
 */
export function selectList(dialect: Dialect, attributes: readonly Attribute[], alias?: string): Sql {
  return sql.join(
    attributes.map(
      (attribute) =>
        sql`${selectValue(dialect, attribute, column(attribute.name, alias))} AS ${sql.id(attribute.name)}`,
    ),
  );
}

export function readRow(attributes: readonly Attribute[], raw: RawRow): Row {
  return Object.fromEntries(
    attributes.map((attribute) => [attribute.name, readValue(attribute, raw[attribute.name])]),
  );
}
