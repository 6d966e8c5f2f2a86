import type { Context } from '@/lib/catalog/context';
import { findAttribute, parentKeys, qualifiedName } from '@/lib/catalog/lookup';
import type { Attribute, Catalog, Table } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { and, column, or, sql, tableName, type Sql } from '@/lib/db/sql';
import { AppError, isAppError } from '@/lib/errors';
import { restrictionSql } from '@/lib/query/restriction/sql';
import { bindValue } from '@/lib/values/bind';
import type { RowKey } from '@/lib/values/types';
import type { Code } from '../code/code';

/** The keys for which `make` is called. Its SQL knows them under the alias `k`. */
export interface KeySource {
  table: Table;
  attributes: Attribute[];
  /** A derived table with each key once. Null when there is none, or the account cannot read it. */
  from: Sql | null;
  /** Why there is no `from`. */
  problem: string | null;
  /** Why the default stands in for what the code might say. */
  assumed: string | null;
  /** The SQL of a custom key source. */
  custom: string | null;
}

/** DataJoint's default: the join of the parents in the primary key, under the table's own names. */
export function defaultKeySource(catalog: Catalog, table: Table, assumed: string | null): KeySource {
  const keys = parentKeys(catalog, table.id).filter((key) => key.primary);
  const columns = new Map<string, Sql>();
  const parents: Sql[] = [];
  const joins: Sql[] = [];
  let problem =
    keys.length === 0 ? 'It has no parent in its primary key, so only its code knows its keys.' : null;
  for (const [index, key] of keys.entries()) {
    const parent = catalog.tables[key.parent];
    if (parent?.can.select) parents.push(sql`${tableName(parent)} ${sql.id(`p${index}`)}`);
    else problem = 'This account cannot read one of its parents, so the total is not known.';
    for (const names of key.attributes) {
      const source = column(names.parent, `p${index}`);
      const earlier = columns.get(names.child);
      if (earlier) joins.push(sql`${earlier} = ${source}`);
      else columns.set(names.child, source);
    }
  }
  const attributes = table.attributes.filter(({ name }) => columns.has(name));
  // A singleton's hidden key is joined on, but is no part of a job's key.
  const selected = [...columns].map(([name, source]) => sql`${source} AS ${sql.id(name)}`);
  const from = problem
    ? null
    : sql`(SELECT ${sql.join(selected)} FROM ${sql.join(parents)} WHERE ${and(joins)}) k`;
  return { table, attributes, from, problem, assumed, custom: null };
}

export function keySourceOf(catalog: Catalog, code: Code, table: Table): KeySource {
  const found = code.of(table);
  const { sql: text, attributes: names = [] } = found?.described ?? {};
  if (text) {
    const attributes = table.attributes.filter(({ name }) => names.includes(name));
    if (attributes.length === 0 || attributes.length < names.length)
      return defaultKeySource(catalog, table, 'Its key_source has attributes that the table lacks.');
    const selected = sql.join(attributes.map(({ name }) => column(name, 'c')));
    const from = sql`(SELECT DISTINCT ${selected} FROM (${sql.raw(text)}) c) k`;
    return { table, attributes, from, problem: null, assumed: null, custom: text };
  }
  if (found?.described && !found.problem) return defaultKeySource(catalog, table, null);
  if (code.pending && !found) return defaultKeySource(catalog, table, 'Its code is still being read.');
  if (found?.pipeline.command) return defaultKeySource(catalog, table, 'A command populates it.');
  return defaultKeySource(catalog, table, found?.problem ?? 'Its code is not configured.');
}

export function keysFrom(source: KeySource): Sql {
  if (source.from) return source.from;
  throw new AppError(
    'forbidden',
    `The keys of ${qualifiedName(source.table)} cannot be listed. ${source.problem}`,
  );
}

/** True for a key that has at least one row. */
export function isDone({ table, attributes }: KeySource): Sql {
  const same = attributes.map(({ name }) => sql`${column(name, 't')} = ${column(name, 'k')}`);
  return sql`EXISTS (SELECT 1 FROM ${tableName(table)} t WHERE ${and(same)})`;
}

export function isOneOf(
  dialect: Dialect,
  attributes: Attribute[],
  keys: readonly RowKey[],
  alias = 'k',
): Sql {
  const equals = (key: RowKey, attribute: Attribute): Sql =>
    sql`${column(attribute.name, alias)} = ${bindValue(dialect, attribute, key[attribute.name] ?? null)}`;
  return or(keys.map((key) => and(attributes.map((attribute) => equals(key, attribute)))));
}

export function keyId(attributes: readonly { name: string }[], key: RowKey): string {
  return JSON.stringify(attributes.map(({ name }) => key[name]));
}

/** A restriction on keys that have no row yet: it sees the table as if it held its key source and nothing else. */
export function keyCondition({ db, catalog }: Context, source: KeySource, where: string): Sql {
  if (!where.trim()) return and([]);
  const { table, attributes } = source;
  const names = attributes.map(({ name }) => name);
  const keysOnly = {
    ...table,
    attributes: attributes.map((one) => ({ ...one, inKey: true })),
    primaryKey: names,
  };
  const foreignKeys = catalog.foreignKeys.flatMap((key) => {
    if (key.child !== table.id && key.parent !== table.id) return [key];
    const side = key.child === table.id ? 'child' : 'parent';
    const kept = key.attributes.filter((pair) => names.includes(pair[side]));
    return kept.length > 0 ? [{ ...key, attributes: kept }] : [];
  });
  const tables = { ...catalog.tables, [table.id]: keysOnly };
  try {
    return restrictionSql({ db, catalog: { ...catalog, tables, foreignKeys } }, keysOnly, where, 'k');
  } catch (error) {
    const name = isAppError(error, 'unknown_attribute') ? String(error.details?.attribute) : '';
    if (!findAttribute(table, name) || names.includes(name)) throw error;
    throw new AppError(
      'bad_restriction',
      `${name} has no value until a key is computed. Restrict by ${names.join(', ')}, or by another table with "has".`,
      { ...(error as AppError).details },
    );
  }
}
