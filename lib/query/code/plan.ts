import type { Context } from '@/lib/catalog/context';
import type { Attribute, Catalog, Table } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { sql, type Sql } from '@/lib/db/sql';
import { AppError } from '@/lib/errors';
import { extendTable, type Extended } from '../added-columns';
import { onPostgres } from '../dialect-sql';
import { checkSort } from '../ordering';
import { parseColumns } from '../parameters';
import { checkRestriction, type Checked } from '../restriction/check';
import { scopeOf, type Scope } from '../restriction/scope';
import type { Hop } from '../routes/path';
import { resultColumns, type ResultColumn } from '../source';
import type { CodeRequest } from '../types';
import { groupsOf, type Groups } from './groups';

/** A checked query, as the writers of DataJoint code need it. */
export interface Plan extends Extended {
  dialect: Dialect;
  catalog: Catalog;
  base: Table;
  restriction: Checked | null;
  sort: { attribute: Attribute; descending: boolean }[];
  /** Null for all. DataJoint can sort only by what it fetches, so those attributes are among them. */
  columns: ResultColumn[] | null;
  groups: Groups | null;
}

export function planOf({ db, catalog }: Context, base: Table, request: CodeRequest): Plan {
  const extended = extendTable(catalog, base, request.add);
  const groups = groupsOf(extended.table, request);
  const query: CodeRequest = groups ? { where: request.where } : request;
  const sort = checkSort(extended.table, query.sort);
  const chosen = resultColumns(extended.table, query.columns);
  const unchosen = sort.filter((term) => !chosen.some(({ attribute }) => attribute === term.attribute));
  const columns = [...chosen, ...unchosen.map(({ attribute }) => ({ name: attribute.name, attribute }))];
  return {
    ...extended,
    dialect: db.dialect,
    catalog,
    base,
    restriction: checkRestriction(catalog, extended.table, query.where),
    sort,
    groups,
    columns: parseColumns(query.columns).length > 0 ? columns : null,
  };
}

export const cannotWrite = (reason: string): AppError => new AppError('unsupported', reason);

export const keyNameTaken = (name: string): AppError =>
  cannotWrite(`DataJoint keeps the primary key, so no other column can be called ${name}.`);

export function dataJointName(name: string): string {
  if (/^[a-z][a-z0-9_]*$/.test(name)) return name;
  throw cannotWrite(`DataJoint cannot use the name ${name}: it takes small letters, digits and underscores.`);
}

/** `a DESC`, under the names of the result, and then the primary key. */
export function sortOrder({ sort, base, columns }: Plan): string[] {
  if (sort.length === 0) return [];
  const nameOf = (name: string): string =>
    columns?.find(({ attribute }) => attribute.name === name)?.name ?? name;
  const ties = base.primaryKey.filter((name) => !sort.some(({ attribute }) => attribute.name === name));
  const terms = sort.map(
    ({ attribute, descending }) => dataJointName(nameOf(attribute.name)) + (descending ? ' DESC' : ''),
  );
  return [...terms, ...ties.map(nameOf)];
}

/** Attributes by their bare names, as in a restriction of DataJoint's. */
export function bareScope(dialect: Dialect): Scope {
  return { ...scopeOf(dialect, 't'), column: (name) => sql.id(dataJointName(name)) };
}

/** For subqueries, where a bare name could mean another table's attribute. DataJoint gives a table no alias. */
export function qualifiedScope(dialect: Dialect, table: Table): Scope {
  return { ...scopeOf(dialect, 't'), column: (name) => sql.id(table.schema, table.name, name) };
}

export function nullableAt(hop: Hop, side: 'from' | 'to'): string[] {
  const paired = hop[side].attributes.filter(
    ({ name, nullable }) => nullable && hop.pairs.some((pair) => pair[side] === name),
  );
  return [...paired.map(({ name }) => name), ...hop.present[side]];
}

/** Whether DataJoint, which matches by name, would match a projection of `hop.to` on the hop's attributes alone. */
export function matchesByKey(hop: Hop, from: Table): boolean {
  const unpaired = hop.to.primaryKey.filter((name) => !hop.pairs.some(({ to }) => to === name));
  return (
    hop.pairs.every(({ to }) => hop.to.primaryKey.includes(to)) &&
    !unpaired.some((name) => from.attributes.some((attribute) => attribute.name === name))
  );
}

/**
 * SQL that survives DataJoint's search for attribute names in it, which takes a cast in small letters for one,
 * and a backslash before a quote for an escape.
 */
export function embeddedSql(dialect: Dialect, statement: Sql): string {
  const pieces = /'(?:[^']|'')*'|`(?:[^`]|``)*`|"(?:[^"]|"")*"|::\w+/g;
  return dialect.render(statement).replace(pieces, (piece) => {
    if (piece.startsWith('::')) return piece.toUpperCase();
    if (!piece.startsWith("'") || !piece.includes("\\'")) return piece;
    if (onPostgres(dialect)) return `U&${piece.replaceAll('\\', '\\005C')}`;
    const text = piece
      .slice(1, -1)
      .replace(/''|\\[\\0]/g, (escape) => (escape === '\\0' ? '\0' : escape.charAt(0)));
    return `_UTF8MB4 X'${Buffer.from(text).toString('hex')}'`;
  });
}
