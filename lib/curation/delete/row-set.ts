import { getAttribute } from '@/lib/catalog/lookup';
import type { ForeignKey, Table } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { and, column, or, sql, tableName, type Sql } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { literalOf } from '@/lib/values/bind';
import { readValue, selectList } from '@/lib/values/select';
import type { Scalar } from '@/lib/values/types';

/** Few enough for MySQL to plan as index ranges within its default memory for that. */
const valuesPerCondition = 2000;
/** The time that MySQL and MariaDB take to plan a list of compound keys grows with the square of its length. */
const compoundKeysPerCondition = 100;

/** Values as SQL literals. The server compares them, so collations and floats match as its foreign keys do. */
export type Tuple = string[];

/**
 * Some rows of a table, told by their own values alone: deleting rows of other tables cannot change which.
 */
export interface RowSet {
  table: Table;
  /** No row meets two of them. */
  conditions: Sql[];
  /** What the conditions say, where that is a list of values. */
  listed?: { attributes: string[]; tuples: Tuple[]; notNull: string[] };
}

/** One lookup for each row. A chain of ORs would be walked for each row, and so would a plain list on PostgreSQL. */
function matchTuples(dialect: Dialect, table: Table, attributes: string[], tuples: Tuple[]): Sql {
  const columns = sql.join(attributes.map((name) => column(name)));
  if (attributes.length === 1) return sql`${columns} IN (${sql.raw(tuples.join())})`;
  // For a list of one, MariaDB's DELETE would scan and lock the whole table.
  const listed = tuples.length === 1 ? [...tuples, ...tuples] : tuples;
  const rows = sql.raw(listed.map((tuple) => `(${tuple.join()})`).join());
  if (dialect.name === 'mysql') return sql`(${columns}) IN (${rows})`;
  // The first row matches nothing, and gives the others their types.
  const types = attributes.map((name) => `NULL::${getAttribute(table, name).sqlType}`);
  return sql`(${columns}) IN (VALUES (${sql.raw(types.join())}), ${rows})`;
}

export function listedRows(
  dialect: Dialect,
  table: Table,
  attributes: string[],
  tuples: Tuple[],
  notNull: string[] = [],
): RowSet {
  const present = notNull.map((name) => sql`${column(name)} IS NOT NULL`);
  const step =
    dialect.name === 'mysql' && attributes.length > 1 ? compoundKeysPerCondition : valuesPerCondition;
  const conditions: Sql[] = [];
  for (let start = 0; start < tuples.length; start += step) {
    conditions.push(
      and([matchTuples(dialect, table, attributes, tuples.slice(start, start + step)), ...present]),
    );
  }
  return { table, conditions, listed: { attributes, tuples, notNull } };
}

export function isSameSet({ listed: a }: RowSet, { listed: b }: RowSet): boolean {
  if (!a || !b || a.tuples !== b.tuples) return false;
  return JSON.stringify([a.attributes, a.notNull]) === JSON.stringify([b.attributes, b.notNull]);
}

export const identityOfTuple = (tuple: Tuple): string => tuple.join();

/** Reads row sets within one transaction. */
export class RowSetReader {
  readonly dialect: Dialect;
  private readonly read = new WeakMap<RowSet, Map<string, Tuple[]>>();

  constructor(
    private readonly queries: Queryable,
    /** Appended to each read that fixes which rows go. */
    private readonly lock: Sql,
  ) {
    this.dialect = queries.dialect;
  }

  async hasRows({ table, conditions }: RowSet): Promise<boolean> {
    for (const condition of conditions) {
      const rows = await this.queries.query(
        sql`SELECT 1 AS found FROM ${tableName(table)} WHERE ${condition} LIMIT 1`,
      );
      if (rows.length > 0) return true;
    }
    return false;
  }

  /** The distinct values of some attributes, leaving out those with a NULL. The same question gives the same array. */
  async tuples(set: RowSet, names: string[], alias?: string): Promise<Tuple[]> {
    const known = this.read.get(set) ?? new Map<string, Tuple[]>();
    this.read.set(set, known);
    const question = JSON.stringify(names);
    const answer = known.get(question);
    if (answer) return answer;

    const attributes = names.map((name) => getAttribute(set.table, name));
    const source = alias ? sql`${tableName(set.table)} AS ${sql.id(alias)}` : tableName(set.table);
    const found = new Map<string, Tuple>();
    for (const condition of set.conditions) {
      const list = selectList(this.dialect, attributes, alias);
      for (const row of await this.queries.query(
        sql`SELECT ${list} FROM ${source} WHERE ${condition} ${this.lock}`,
      )) {
        if (names.some((name) => row[name] === null)) continue;
        const tuple = attributes.map((attribute) =>
          literalOf(this.dialect, attribute, readValue(attribute, row[attribute.name]) as Scalar),
        );
        found.set(identityOfTuple(tuple), tuple);
      }
    }
    known.set(question, [...found.values()]);
    return known.get(question) ?? [];
  }

  /** Rows by their primary keys, which need not be read again. */
  keyed(table: Table, keys: Tuple[]): RowSet {
    const set = listedRows(this.dialect, table, table.primaryKey, keys);
    this.read.set(set, new Map([[JSON.stringify(table.primaryKey), keys]]));
    return set;
  }

  /** The rows in any of the sets, each once. */
  async union(table: Table, sets: RowSet[]): Promise<RowSet> {
    if (table.primaryKey.length === 0)
      return { table, conditions: [or(sets.flatMap((set) => set.conditions))] };
    const keys = new Map<string, Tuple>();
    for (const set of sets)
      for (const key of await this.tuples(set, table.primaryKey)) keys.set(identityOfTuple(key), key);
    return this.keyed(table, [...keys.values()]);
  }

  /** The rows of `child` that refer to a row of the set. */
  async children(set: RowSet, key: ForeignKey, child: Table): Promise<RowSet> {
    const childName = new Map(key.attributes.map((pair) => [pair.parent, pair.child]));
    const { listed } = set;
    // Where the foreign key carries all that tells the parents apart, their values need not be read.
    if (listed && [...listed.attributes, ...listed.notNull].every((name) => childName.has(name))) {
      const attributes = listed.attributes.map((name) => childName.get(name) ?? name);
      // A reference with a NULL in it refers to nothing.
      const notNull = [...childName.values()].filter(
        (name) => !attributes.includes(name) && getAttribute(child, name).nullable,
      );
      return listedRows(this.dialect, child, attributes, listed.tuples, notNull);
    }
    return listedRows(
      this.dialect,
      child,
      [...childName.values()],
      await this.tuples(set, [...childName.keys()]),
    );
  }
}
