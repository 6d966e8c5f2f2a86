import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { and, or, sql, tableName, type Sql } from '@/lib/db/sql';
import { AppError } from '@/lib/errors';
import { onPostgres } from '../dialect-sql';
import type { Hop } from '../routes/path';
import { isUnrestricted } from './build';
import { checkRestriction, type Checked } from './check';
import { conditionSql } from './condition-sql';
import { scopeOf, type Scope } from './scope';

/** A condition on `table AS alias`, in brackets. Blank text is true of every row. */
export function restrictionSql(
  context: Context,
  table: Table,
  where: string | undefined,
  alias: string,
): Sql {
  return sql`(${treeSql(scopeOf(context.db.dialect, alias), checkRestriction(context.catalog, table, where))})`;
}

/** For whatever deletes or changes rows: a restriction that was left out or got lost never means all of them. */
export function requiredRestrictionSql(
  context: Context,
  table: Table,
  where: string | undefined,
  alias: string,
): Sql {
  if (isUnrestricted(where)) {
    throw new AppError('bad_restriction', 'A restriction is needed here. To mean every row, write "true".');
  }
  return restrictionSql(context, table, where, alias);
}

/** `strictly` is set under `not`, where it matters whether a condition that fails is false or unknown. */
export function treeSql(scope: Scope, tree: Checked | null, strictly = false): Sql {
  switch (tree?.kind) {
    case undefined:
      return and([]);
    case 'and':
    case 'or':
      return { and, or }[tree.kind](tree.items.map((item) => treeSql(scope, item, strictly)));
    case 'not':
      return sql`NOT (${treeSql(scope, tree.item, true)})`;
    case 'has':
      return or(tree.paths.map(({ hops }) => hasSql(scope, hops, tree.where, strictly)));
    case 'condition':
      return conditionSql(scope.dialect, tree.attribute, scope.column(tree.attribute.name), tree.condition);
  }
}

const allPresent = (scope: Scope, names: string[]): Sql[] =>
  names.map((name) => sql`${scope.column(name)} IS NOT NULL`);

/** Ties the rows at the two ends of a hop. */
export function hopSql(hop: Hop, from: Scope, to: Scope): Sql[] {
  return [
    ...hop.pairs.map((pair) => sql`${to.column(pair.to)} = ${from.column(pair.from)}`),
    ...allPresent(from, hop.present.from),
    ...allPresent(to, hop.present.to),
  ];
}

function usesOnly(tree: Checked | null, names: string[]): boolean {
  if (!tree) return true;
  if (tree.kind === 'condition') return names.includes(tree.attribute.name);
  if (tree.kind === 'not') return usesOnly(tree.item, names);
  return tree.kind !== 'has' && tree.items.every((item) => usesOnly(item, names));
}

const asksOnlyKey = (hop: Hop, where: Checked | null): boolean =>
  hop.direction === 'up' &&
  usesOnly(
    where,
    hop.pairs.map(({ to }) => to),
  );

/** Such a `has` reads no other table. */
export function isAboutKeyAlone([hop, further]: Hop[], where: Checked | null): boolean {
  return !!hop && !further && asksOnlyKey(hop, where);
}

function hasSql(scope: Scope, hops: Hop[], where: Checked | null, strictly: boolean): Sql {
  const last = hops.at(-1);
  if (!last) return strictly ? sql`(${treeSql(scope, where)}) IS TRUE` : treeSql(scope, where);
  if (!asksOnlyKey(last, where))
    return reachesSql(scope, hops, (end) => (where ? [treeSql(end, where)] : []), strictly);

  // A question about a parent's key is answered by the child's own attributes, and by its indexes.
  const aboutKey = (child: Scope): Sql[] => {
    const held = (name: string): Sql => child.column(last.pairs.find(({ to }) => to === name)?.from ?? name);
    const nullable = last.from.attributes.filter(
      ({ name, nullable }) => nullable && last.pairs.some(({ from }) => from === name),
    );
    return [
      ...allPresent(child, [...nullable.map(({ name }) => name), ...last.present.from]),
      treeSql({ ...child, column: held }, where),
    ];
  };
  return reachesSql(scope, hops.slice(0, -1), aboutKey, strictly);
}

/** Whether the hops lead from a row to one that meets the conditions. */
export function reachesSql(
  scope: Scope,
  hops: Hop[],
  conditions: (end: Scope) => Sql[],
  strictly = false,
): Sql {
  const [first, ...rest] = hops;
  if (!first) return and(conditions(scope));
  const entry = scope.nested();
  let end = entry;
  let tables = sql`${tableName(first.to)} AS ${sql.id(entry.alias)}`;
  for (const hop of rest) {
    const next = scope.nested();
    tables = sql`${tables} JOIN ${tableName(hop.to)} AS ${sql.id(next.alias)} ON ${and(hopSql(hop, end, next))}`;
    end = next;
  }
  // IN is unknown, not false, where it meets a NULL. But MySQL 5.7 can start from the other table only with IN.
  if (strictly || onPostgres(scope.dialect))
    return sql`EXISTS (SELECT 1 FROM ${tables} WHERE ${and([...hopSql(first, scope, entry), ...conditions(end)])})`;
  const own = sql.join(first.pairs.map(({ from }) => scope.column(from)));
  const theirs = sql.join(first.pairs.map(({ to }) => entry.column(to)));
  const inner = [...allPresent(entry, first.present.to), ...conditions(end)];
  const where = inner.length > 0 ? sql` WHERE ${and(inner)}` : sql``;
  return and([
    sql`(${own}) IN (SELECT ${theirs} FROM ${tables}${where})`,
    ...allPresent(scope, first.present.from),
  ]);
}
