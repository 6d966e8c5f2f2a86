import { getAttribute, keyAttributes } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { and, column, sql, type Sql } from '@/lib/db/sql';
import { AppError } from '@/lib/errors';
import { parseValue } from './parse';
import { quoted, refusal } from './refusal';
import type { RowKey, Scalar } from './types';

/** Unquoted, since MySQL compares a number with text as a double, which cannot tell big integers apart. */
function exactNumber(attribute: Attribute, value: Scalar): string {
  const text = String(value);
  if (!/^-?\d+(\.\d+)?$/.test(text)) throw refusal(attribute, `needs a number, not ${quoted(text)}.`);
  return text.startsWith('-') ? `(${text})` : text;
}

function floatingPoint(dialect: Dialect, attribute: Attribute, bits: 32 | 64, value: Scalar): string {
  // A FLOAT that holds 0.1 is compared as the double 0.10000000149011612, and only that matches it.
  const narrowed = bits === 32 ? Math.fround(Number(value)) : 0;
  const exact = narrowed !== 0 && Number.isFinite(narrowed) ? narrowed : Number(value);
  if (dialect.name === 'postgres') return `'${exact}'::float8`;
  if (!Number.isFinite(exact))
    throw refusal(attribute, `needs a finite number, not ${quoted(String(value))}.`);
  return `(${exact.toExponential()})`;
}

/** The SQL for a value from `parseValue` or `readValue`: it stores that value, and equals it when stored. */
export function bindValue(dialect: Dialect, attribute: Attribute, value: Scalar): Sql {
  return sql.raw(literalOf(dialect, attribute, value));
}

/** `bindValue` as text, which is quicker where there are very many values. */
export function literalOf(dialect: Dialect, attribute: Attribute, value: Scalar): string {
  if (value === null) return 'NULL';
  const { type } = attribute;
  const onPostgres = dialect.name === 'postgres';
  switch (type.kind) {
    case 'integer':
    case 'decimal':
    case 'year':
      return onPostgres && value === 'NaN' ? "'NaN'" : exactNumber(attribute, value);
    case 'float':
      return floatingPoint(dialect, attribute, type.bits, value);
    case 'boolean':
      return typeof value === 'boolean' ? dialect.literal(value) : exactNumber(attribute, value);
    case 'uuid':
      return dialect.literal(
        attribute.sqlType === 'uuid' ? value : Buffer.from(String(value).replaceAll('-', ''), 'hex'),
      );
    case 'binary':
      return dialect.literal(Buffer.from(String(value).slice(2), 'hex'));
    case 'blob':
      throw refusal(attribute, 'is a blob or file, and does not take a plain value.');
    default:
      if (!onPostgres && attribute.sqlType.startsWith('bit(')) return exactNumber(attribute, value);
      // Always as text: an enum would take a bare number for a position.
      return dialect.literal(String(value));
  }
}

/** The key with exact values. It must name the whole primary key and nothing else. */
export function parseKey(table: Table, key: Record<string, unknown>): RowKey {
  for (const name of Object.keys(key)) {
    if (getAttribute(table, name).inKey) continue;
    throw new AppError('bad_request', `${name} is not in the primary key of ${table.className}.`, {
      attribute: name,
    });
  }
  const isSingleton = table.hiddenAttributes.some(({ name }) => name === '_singleton');
  if (table.primaryKey.length === 0 && !isSingleton) {
    throw new AppError(
      'bad_request',
      `${table.className} has no primary key, so one row cannot be told from another.`,
    );
  }
  return Object.fromEntries(
    keyAttributes(table).map((attribute) => {
      const value = Object.hasOwn(key, attribute.name) ? key[attribute.name] : null;
      if (value === null || value === undefined) throw refusal(attribute, 'is missing from the key.');
      return [attribute.name, parseValue(attribute, value, 'compare')];
    }),
  );
}

/** The condition that only the row with this key meets. */
export function matchKey(dialect: Dialect, table: Table, key: Record<string, unknown>, alias?: string): Sql {
  return and(
    Object.entries(parseKey(table, key)).map(
      ([name, value]) =>
        sql`${column(name, alias)} = ${bindValue(dialect, getAttribute(table, name), value)}`,
    ),
  );
}
