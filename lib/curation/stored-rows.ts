import { getAttribute } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import { column, sql, tableName, type Sql } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { literalOf } from '@/lib/values/bind';
import { readRow, selectList } from '@/lib/values/select';
import type { Row, Scalar } from '@/lib/values/types';

const tuplesPerQuery = 500;

/** Canonical values as one text, for a Map. */
export function identityOf(tuple: readonly unknown[]): string {
  return tuple.length === 1 ? String(tuple[0]) : JSON.stringify(tuple);
}

/** The named values, or undefined if one is NULL or not known: such a tuple equals no other. */
export function tupleOf(values: Record<string, unknown>, names: readonly string[]): Scalar[] | undefined {
  const tuple = names.map((name) => values[name] as Scalar | undefined);
  return tuple.some((value) => value === undefined || value === null) ? undefined : (tuple as Scalar[]);
}

export interface StoredRowSearch {
  table: Table;
  /** A primary key or unique index. */
  by: readonly string[];
  tuples: readonly (Scalar[] | undefined)[];
  /** What to read besides `by`. */
  read?: readonly string[];
  lock?: boolean;
}

/** For each tuple, the stored row that the server takes as equal to it. */
export async function findStoredRows(
  queries: Queryable,
  search: StoredRowSearch,
): Promise<(Row | undefined)[]> {
  const identities = search.tuples.map((tuple) => tuple && identityOf(tuple));
  const distinct = new Map(
    search.tuples.flatMap((tuple, index) => (tuple ? [[identities[index]!, tuple]] : [])),
  );
  const tuples = [...distinct.values()];
  const found = new Map<string, Row>();
  for (let start = 0; start < tuples.length; start += tuplesPerQuery)
    await findSome(queries, search, tuples.slice(start, start + tuplesPerQuery), found);
  return identities.map((identity) => (identity === undefined ? undefined : found.get(identity)));
}

async function findSome(
  queries: Queryable,
  { table, by, read = [], lock }: StoredRowSearch,
  tuples: Scalar[][],
  found: Map<string, Row>,
): Promise<void> {
  const { dialect } = queries;
  const key = by.map((name) => getAttribute(table, name));
  const wanted = [...new Set([...by, ...read])].map((name) => getAttribute(table, name));
  const written = (tuple: Scalar[]) =>
    `(${tuple.map((value, at) => literalOf(dialect, key[at]!, value)).join()})`;
  const from = (some: Scalar[][]): Sql =>
    sql`FROM ${tableName(table)} WHERE (${sql.join(by.map((name) => column(name)))}) IN (${sql.raw(some.map(written).join())})`;
  const list = selectList(dialect, wanted);

  const rows = await queries.query(sql`SELECT ${list} ${from(tuples)} ${sql.raw(lock ? 'FOR UPDATE' : '')}`);
  for (const raw of rows) {
    const row = readRow(wanted, raw);
    found.set(identityOf(by.map((name) => row[name])), row);
  }

  // A collation may take `m01` for `M01`. Only the server knows, so the rest are asked for one by one.
  const rest = tuples.filter((tuple) => !found.has(identityOf(tuple)));
  if (rows.length === 0 || rest.length === 0 || !key.some(hasCollation)) return;
  const each = rest.map((tuple, at) => sql`SELECT ${at} AS _position, ${list} ${from([tuple])}`);
  for (const raw of await queries.query(sql`${sql.join(each, sql` UNION ALL `)}`))
    found.set(identityOf(rest[Number(raw._position)]!), readRow(wanted, raw));
}

function hasCollation({ type }: Attribute): boolean {
  return type.kind === 'string';
}
