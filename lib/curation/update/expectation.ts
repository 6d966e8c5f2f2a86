import { isDeepStrictEqual } from 'node:util';
import { parse } from 'lossless-json';
import { getAttribute } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import { column, sql, tableName } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { matchKey } from '@/lib/values/bind';
import { readDigits } from '@/lib/values/decimal';
import { parseValue } from '@/lib/values/parse';
import { isBlobDescription, type Row, type Value } from '@/lib/values/types';

/** Stands for a blob in `expect`. Null where the blob is NULL or the row is gone. */
export async function blobDigest(
  queries: Queryable,
  table: Table,
  key: Record<string, unknown>,
  attribute: Attribute,
): Promise<string | null> {
  const source = column(attribute.name);
  const bytes = attribute.sqlType === 'bytea' ? source : sql`convert_to(${source}::text, 'UTF8')`;
  const digest =
    queries.dialect.name === 'postgres' ? sql`encode(sha256(${bytes}), 'hex')` : sql`SHA2(${source}, 256)`;
  const [row] = await queries.query(
    sql`SELECT ${digest} AS digest FROM ${tableName(table)} WHERE ${matchKey(queries.dialect, table, key)}`,
  );
  return row?.digest ? String(row.digest) : null;
}

function isSame(attribute: Attribute, expected: unknown, stored: Value): boolean {
  if (expected === stored) return true;
  if (expected === null || stored === null) return false;
  if (isBlobDescription(stored)) {
    return (
      isBlobDescription(expected) &&
      (expected.bytes === null || stored.bytes === null || expected.bytes === stored.bytes)
    );
  }
  const exact = parseValue(attribute, expected, 'compare');
  if (attribute.type.kind !== 'json') return exact === stored;
  // Servers reorder keys and respell numbers.
  const [a, b] = [exact, stored].map((text) => parse(String(text), null, readDigits));
  return isDeepStrictEqual(a, b);
}

/** The attributes that no longer hold what the person editing saw. */
export async function unmetExpectations(
  queries: Queryable,
  table: Table,
  key: Record<string, unknown>,
  stored: Row,
  expect: Record<string, unknown>,
): Promise<string[]> {
  const unmet: string[] = [];
  for (const [name, expected] of Object.entries(expect)) {
    const attribute = getAttribute(table, name);
    const { sha256 } = Object(expected) as { sha256?: unknown };
    const isMet =
      attribute.type.kind === 'blob' && sha256 !== undefined
        ? sha256 === (await blobDigest(queries, table, key, attribute))
        : isSame(attribute, expected, stored[name] ?? null);
    if (!isMet) unmet.push(name);
  }
  return unmet;
}
