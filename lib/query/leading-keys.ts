// For `has Subject(sex = 'F')`, MySQL starts from the subjects and sorts every one of their trials to give the
// first hundred. So where a large table is read in the order of such a key, the first few keys are looked up
// beforehand, and the page is read from their ranges of the index.
import type { Context } from '@/lib/catalog/context';
import { getAttribute } from '@/lib/catalog/lookup';
import { and, or, sql, tableName, type Sql } from '@/lib/db/sql';
import type { QueryOptions } from '@/lib/db/types';
import type { Scalar } from '@/lib/values/types';
import { onPostgres } from './dialect-sql';
import { afterSql, orderBy, type OrderTerm } from './ordering';
import { conjuncts, involvesOtherTables, type Checked } from './restriction/check';
import { comparable } from './restriction/condition-sql';
import { scopeOf } from './restriction/scope';
import { isAboutKeyAlone, treeSql } from './restriction/sql';
import type { Hop } from './routes/path';
import { Selection } from './selection';
import type { Source } from './source';

const largeTableRows = 50_000;
const leastRowsPerKey = 10;
/** The time to plan a list of keys grows with the square of its length. */
const mostKeys = 200;

export interface LeadingKeys {
  /** In place of the source's restriction, with `condition`. */
  restriction: Checked;
  condition: Sql;
  /** Otherwise more keys follow, and only a full page is known to be right. */
  areAll: boolean;
}

function dependsOnlyOn(tree: Checked, names: string[]): boolean {
  if (tree.kind === 'condition') return names.includes(tree.attribute.name);
  if (tree.kind === 'not') return dependsOnlyOn(tree.item, names);
  if (tree.kind !== 'has') return tree.items.every((item) => dependsOnlyOn(item, names));
  return tree.paths.every(
    ({ hops: [hop] }) =>
      hop && hop.present.from.length === 0 && hop.pairs.every(({ from }) => names.includes(from)),
  );
}

/** A hop to a much smaller table that has the leading attributes of every wanted row, and decides all `has`. */
function guidingHop({ table }: Source, items: Checked[], terms: OrderTerm[]): Hop | undefined {
  const hops = items.flatMap((item) => {
    const [path, another] = item.kind === 'has' ? item.paths : [];
    return item.kind === 'has' && path && !another && !isAboutKeyAlone(path.hops, item.where)
      ? (path.hops[0] ?? [])
      : [];
  });
  const sortsAlike = ({ to, pairs }: Hop, { attribute }: OrderTerm, at: number): boolean => {
    const pair = pairs.find(({ from }) => from === attribute.name);
    return (
      pair?.from === table.primaryKey[at] &&
      JSON.stringify(pair && getAttribute(to, pair.to).type) === JSON.stringify(attribute.type)
    );
  };
  return hops.find((hop) => {
    const names = hop.pairs.map(({ from }) => from);
    return (
      (hop.to.rowEstimate ?? Infinity) * leastRowsPerKey <= (table.rowEstimate ?? 0) &&
      names.length < terms.length &&
      terms.slice(0, names.length).every((term, at) => sortsAlike(hop, term, at)) &&
      items.every((item) => !involvesOtherTables(item) || dependsOnlyOn(item, names))
    );
  });
}

/** Null where this would not help. `marks` are the terms of the row that the page follows. */
export async function leadingKeys(
  { db }: Context,
  source: Source,
  page: { terms: OrderTerm[]; marks: Scalar[] | null; rows: number },
  options?: QueryOptions,
): Promise<LeadingKeys | null> {
  const { dialect } = source;
  if (onPostgres(dialect) || (source.table.rowEstimate ?? 0) < largeTableRows) return null;
  const items = conjuncts(source.restriction);
  const hop = guidingHop(source, items, page.terms);
  if (!hop) return null;

  const names = hop.pairs.map(({ from }) => from);
  const guide = scopeOf(dialect, 'k');
  const column = (name: string): Sql => guide.column(hop.pairs.find(({ from }) => from === name)?.to ?? name);
  const ownTerms = page.terms.slice(0, names.length);
  const terms = ownTerms.map((term) => ({ ...term, value: column(term.attribute.name) }));
  const equal = (some: OrderTerm[], values: Scalar[]): Sql =>
    and(
      some.map((term, at) => sql`${term.value} = ${comparable(dialect, term.attribute, values[at] ?? null)}`),
    );
  const conditions = items
    .filter((item) => dependsOnlyOn(item, names))
    .map((item) => treeSql({ ...guide, column }, item));
  if (page.marks) conditions.push(or([equal(terms, page.marks), afterSql(dialect, terms, page.marks)]));

  const selection = new Selection(dialect);
  const readers = terms.map(({ attribute, value }) => selection.addScalar(attribute, value));
  const limit = Math.min(page.rows, mostKeys);
  const keys = await db.query(
    sql`SELECT ${selection.sql} FROM ${tableName(hop.to)} AS ${sql.id(guide.alias)} WHERE ${and(conditions)}
      GROUP BY ${sql.join(terms.map(({ value }) => value))} ${orderBy(dialect, terms)} LIMIT ${limit}`,
    options,
  );
  return {
    restriction: { kind: 'and', items: items.filter((item) => !involvesOtherTables(item)) },
    condition: or(
      keys.map((raw) =>
        equal(
          ownTerms,
          readers.map((read) => read(raw)),
        ),
      ),
    ),
    areAll: keys.length < limit,
  };
}
