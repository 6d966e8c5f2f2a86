// Where the servers differ in what a query needs. Keywords are in capitals throughout: this SQL is also
// copied into DataJoint, which takes any word in small letters for an attribute.
import type { Attribute } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { sql, type Sql } from '@/lib/db/sql';
import { selectValue } from '@/lib/values/select';
import type { Period } from './types';

export const onPostgres = (dialect: Dialect): boolean => dialect.name === 'postgres';

/** The value as a row shows it. */
export function asText(dialect: Dialect, attribute: Attribute, value: Sql): Sql {
  const { kind } = attribute.type;
  if (kind === 'string') return value;
  if (onPostgres(dialect)) return sql`CAST(${value} AS TEXT)`;
  if (kind !== 'uuid' || attribute.sqlType === 'uuid')
    return sql`CAST(${selectValue(dialect, attribute, value)} AS CHAR)`;
  const hyphenated = [9, 14, 19, 24].reduce(
    (hex, at) => sql`INSERT(${hex}, ${at}, 0, '-')`,
    sql`HEX(${value})`,
  );
  return sql`LOWER(${hyphenated})`;
}

/** Text that compares by its exact characters, and can meet any character. */
export function asExactText(dialect: Dialect, text: Sql): Sql {
  return onPostgres(dialect) ? text : sql`(CONVERT(${text} USING UTF8MB4) COLLATE UTF8MB4_BIN)`;
}

const asNumber = (dialect: Dialect, value: Sql, attribute?: Attribute): Sql =>
  onPostgres(dialect) && attribute?.type.kind === 'boolean' ? sql`CAST(${value} AS INTEGER)` : value;

export function asDouble(dialect: Dialect, value: Sql, attribute?: Attribute): Sql {
  return onPostgres(dialect)
    ? sql`CAST(${asNumber(dialect, value, attribute)} AS FLOAT8)`
    : sql`(${value} + 0E0)`;
}

export function doubleLiteral(dialect: Dialect, digits: string): Sql {
  const text = digits.toUpperCase();
  return sql.raw(onPostgres(dialect) ? `${text}::FLOAT8` : text.includes('E') ? text : `${text}E0`);
}

export function asDecimal(dialect: Dialect, value: Sql, scale: number, attribute?: Attribute): Sql {
  return sql`CAST(${asNumber(dialect, value, attribute)} AS DECIMAL(65, ${scale}))`;
}

export function secondsBetween(dialect: Dialect, from: Sql, to: Sql): Sql {
  return onPostgres(dialect)
    ? sql`CAST(EXTRACT(EPOCH FROM CAST(${to} AS TIMESTAMP) - CAST(${from} AS TIMESTAMP)) AS FLOAT8)`
    : sql`(TIMESTAMPDIFF(MICROSECOND, ${from}, ${to}) / 1E6)`;
}

export function daysBetween(dialect: Dialect, from: Sql, to: Sql): Sql {
  return onPostgres(dialect)
    ? sql`(CAST(${to} AS DATE) - CAST(${from} AS DATE))`
    : sql`DATEDIFF(${to}, ${from})`;
}

/** `2024`, `2024-03` or `2024-03-05` */
export function periodOf(dialect: Dialect, value: Sql, period: Period): Sql {
  const text = onPostgres(dialect) ? sql`TO_CHAR(${value}, 'YYYY-MM-DD')` : sql`CAST(${value} AS CHAR)`;
  return sql`LEFT(${text}, ${{ year: 4, month: 7, day: 10 }[period]})`;
}

/** NULL sorts before every value, on every server. */
export function orderTerm(dialect: Dialect, value: Sql, descending: boolean, nullable: boolean): Sql {
  const nulls = nullable && onPostgres(dialect) ? ` NULLS ${descending ? 'LAST' : 'FIRST'}` : '';
  return sql`${value}${sql.raw(descending ? ' DESC' : '')}${sql.raw(nulls)}`;
}

/** Differs between any two rows that look different. */
export function fingerprint(dialect: Dialect, values: Sql[]): Sql {
  if (onPostgres(dialect)) return sql`MD5(CAST(ROW(${sql.join(values)}) AS TEXT))`;
  const digests = values.map((value) => sql`COALESCE(HEX(CAST(${value} AS BINARY)), '-')`);
  return sql`SHA2(CONCAT_WS(',', ${sql.join(digests)}), 256)`;
}

/** One place in a JSON value. Each reading is NULL where the place is missing, null or of another type. */
export interface JsonPlace {
  json: Sql;
  /** Of a value of any type; a string without its quotes. */
  text: Sql;
  number(exactly: boolean): Sql;
  /** `true` or `false`, as text. */
  truth: Sql;
}

export function jsonPlace(dialect: Dialect, document: Sql, path: (string | number)[]): JsonPlace {
  if (onPostgres(dialect)) {
    const json = path.reduce((value, step) => sql`(${value} -> ${step})`, sql`CAST(${document} AS JSONB)`);
    const text = sql`(${json} #>> '{}')`;
    const when = (type: string, value: Sql): Sql =>
      sql`(CASE WHEN JSONB_TYPEOF(${json}) = ${type} THEN ${value} END)`;
    return {
      json,
      text,
      number: () => when('number', sql`CAST(${text} AS NUMERIC)`),
      truth: when('boolean', text),
    };
  }
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${JSON.stringify(step)}`));
  const json = sql`JSON_EXTRACT(${document}, ${`$${steps.join('')}`})`;
  const text = asExactText(dialect, sql`JSON_UNQUOTE(${json})`);
  const when = (types: string, value: Sql): Sql =>
    sql`(CASE WHEN JSON_TYPE(${json}) ${sql.raw(types)} THEN ${value} END)`;
  const numbers = "IN ('INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL')";
  return {
    json,
    text: when("<> 'NULL'", text),
    number: (exactly) => when(numbers, exactly ? asDecimal(dialect, text, 20) : asDouble(dialect, text)),
    truth: when("= 'BOOLEAN'", text),
  };
}

/** A JSON document in a form that compares without regard to its spacing. */
export function asJson(dialect: Dialect, document: Sql): Sql {
  if (dialect.product === 'mariadb') return asExactText(dialect, sql`JSON_COMPACT(${document})`);
  return sql`CAST(${document} AS ${sql.raw(onPostgres(dialect) ? 'JSONB' : 'JSON')})`;
}
