import type { Table } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { sql, type Sql } from '@/lib/db/sql';
import { conjuncts, involvesOtherTables, type Checked } from '../restriction/check';
import { treeSql } from '../restriction/sql';
import type { Hop } from '../routes/path';
import { bareScope, dataJointName, embeddedSql, matchesByKey, nullableAt } from './plan';
import { keywordArgument, pythonString, type Modules } from './python-syntax';

/** A restriction in DataJoint's terms. Only a query is ever negated: `dj.Not` of a list is not reliable. */
type Term = { code: string; negated?: boolean } | { all: Term[] } | { any: Term[] };

export interface Writer {
  dialect: Dialect;
  modules: Modules;
}

const condition = ({ dialect }: Writer, statement: Sql): Term => ({
  code: pythonString(embeddedSql(dialect, statement)),
});

const nullTests = (writer: Writer, names: string[], test: 'IS NULL' | 'IS NOT NULL'): Term[] =>
  names.map((name) => condition(writer, sql`${sql.id(name)} ${sql.raw(test)}`));

function group(every: boolean, terms: Term[]): Term {
  const [only, another] = terms;
  return only && !another ? only : every ? { all: terms } : { any: terms };
}

function termOf(writer: Writer, table: Table, tree: Checked, negated: boolean): Term {
  if (tree.kind === 'condition' || !involvesOtherTables(tree))
    return condition(
      writer,
      treeSql(bareScope(writer.dialect), negated ? { kind: 'not', item: tree } : tree),
    );
  if (tree.kind === 'not') return termOf(writer, table, tree.item, !negated);
  if (tree.kind === 'has')
    return group(
      negated,
      tree.paths.map(({ hops }) => pathTerm(writer, table, hops, tree.where, negated)),
    );
  return group(
    (tree.kind === 'and') !== negated,
    tree.items.map((item) => termOf(writer, table, item, negated)),
  );
}

export const termsOf = (writer: Writer, table: Table, tree: Checked | null): Term[] =>
  conjuncts(tree).map((item) => termOf(writer, table, item, false));

function pathTerm(
  writer: Writer,
  from: Table,
  [hop, ...rest]: Hop[],
  where: Checked | null,
  negated: boolean,
): Term {
  if (!hop) {
    const same = restricted(writer.modules.table(from), termsOf(writer, from, where));
    return { code: `${same}.proj()`, negated };
  }
  const onward =
    rest.length > 0 ? [pathTerm(writer, hop.to, rest, where, false)] : termsOf(writer, hop.to, where);
  // DataJoint writes NOT IN, which one NULL on either side makes unknown.
  const present = nullTests(writer, negated ? nullableAt(hop, 'to') : hop.present.to, 'IS NOT NULL');
  const code = matched(restricted(writer.modules.table(hop.to), [...onward, ...present]), hop, from);
  if (negated)
    return group(false, [{ code, negated }, ...nullTests(writer, nullableAt(hop, 'from'), 'IS NULL')]);
  return group(true, [{ code }, ...nullTests(writer, hop.present.from, 'IS NOT NULL')]);
}

export const renamesOf = (hop: Hop): string[] =>
  hop.pairs
    .filter(({ from, to }) => from !== to)
    .map(({ from, to }) => keywordArgument(from, dataJointName(to)));

export const universalSet = (hop: Hop, side: 'from' | 'to'): string =>
  `dj.U(${hop.pairs.map((pair) => pythonString(pair[side])).join(', ')})`;

/** Comes before `dj.U`, since on PostgreSQL DataJoint can rename only in a table that it has not yet derived from. */
function renamedAsFrom(query: string, hop: Hop): string {
  const renames = renamesOf(hop);
  if (renames.length === 0) return query;
  const kept = hop.pairs.filter(({ from, to }) => from === to).map(({ to }) => pythonString(to));
  const inTheWay = hop.to.primaryKey
    .filter((name) => hop.pairs.some(({ from }) => from === name) && !hop.pairs.some(({ to }) => to === name))
    .map((name) => keywordArgument(`own_${name}`, name));
  return `${query}.proj(${[...kept, ...renames, ...inTheWay].join(', ')})`;
}

/** Leaves the query with no name in common with `from` but those that the foreign keys pair. */
function matched(query: string, hop: Hop, from: Table): string {
  const renames = renamesOf(hop).join(', ');
  if (!matchesByKey(hop, from)) return `(${universalSet(hop, 'from')} & ${renamedAsFrom(query, hop)})`;
  const sharesMore = hop.to.attributes.some(
    ({ name, inKey }) => !inKey && from.attributes.some((own) => own.name === name),
  );
  return renames || sharesMore ? `${query}.proj(${renames})` : query;
}

function printTerm(term: Term): string {
  if ('all' in term) return `dj.AndList([${term.all.map(printTerm).join(', ')}])`;
  if ('any' in term) return `[${term.any.map(printTerm).join(', ')}]`;
  return term.negated ? `dj.Not(${term.code})` : term.code;
}

/** `& a`, `- b` and so on. Subtractions come first, since `-` binds more tightly than `&`. */
export function operations(terms: Term[]): string[] {
  const flat = (term: Term): Term[] => ('all' in term ? term.all.flatMap(flat) : [term]);
  const printed = terms
    .flatMap(flat)
    .map((term) => ('code' in term && term.negated ? `- ${term.code}` : `& ${printTerm(term)}`));
  return [...printed.filter((one) => one.startsWith('-')), ...printed.filter((one) => one.startsWith('&'))];
}

export function restricted(query: string, terms: Term[]): string {
  const steps = operations(terms);
  return steps.length > 0 ? `(${query} ${steps.join(' ')})` : query;
}
