import type { Context } from '@/lib/catalog/context';
import { getAttribute } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import { and, or, sql, tableName, type Sql } from '@/lib/db/sql';
import { extendTable, type CheckedColumn } from './added-columns';
import { calculationSql, measureSql } from './calculation-sql';
import { asText } from './dialect-sql';
import { assertDistinct, parseColumns } from './parameters';
import { checkRestriction, type Checked } from './restriction/check';
import { scopeOf, type Scope } from './restriction/scope';
import { hopSql, reachesSql, treeSql } from './restriction/sql';
import { reverseHops, stepOf, type Hop } from './routes/path';
import type { Query } from './types';

export const sourceAlias = 't';

/** The rows of a query, before they are ordered or summarised. */
export interface Source extends Scope {
  /** With the added columns. */
  table: Table;
  /** `FROM … WHERE …`. Call it last: it joins only the tables whose columns have been asked for. */
  from(...conditions: Sql[]): Sql;
  restriction: Checked | null;
  /** As `from`, under another restriction. */
  fromUnder(restriction: Checked | null, ...conditions: Sql[]): Sql;
}

export function openSource(
  { db, catalog }: Context,
  base: Table,
  query: Pick<Query, 'where' | 'add'>,
): Source {
  const { table, added } = extendTable(catalog, base, query.add);
  const restriction = checkRestriction(catalog, table, query.where);
  const own = scopeOf(db.dialect, sourceAlias);
  const joins = new Map<string, { scope: Scope; clause: Sql }>();

  const joined = (hops: Hop[]): Scope => {
    const hop = hops.at(-1);
    if (!hop) return own;
    const id = JSON.stringify(hops.map((one) => [stepOf(one), one.present]));
    const known = joins.get(id);
    if (known) return known.scope;
    const previous = joined(hops.slice(0, -1));
    const scope = own.nested();
    const on = and(hopSql(hop, previous, scope));
    joins.set(id, {
      scope,
      clause: sql`\nLEFT JOIN ${tableName(hop.to)} AS ${sql.id(scope.alias)} ON ${on}`,
    });
    return scope;
  };

  const addedSql = (column: CheckedColumn): Sql => {
    if (column.kind === 'calculated')
      return calculationSql(source, table, column.expression, column.attribute);
    if (column.kind === 'aggregate') return subquerySql(own, column);
    const [value, ...others] = column.paths.map(({ hops }) => joined(hops).column(column.source.name));
    if (value && others.length === 0) return value;
    const values = [value ?? sql`NULL`, ...others];
    const isEnum = column.source.type.kind === 'enum';
    return sql`COALESCE(${sql.join(isEnum ? values.map((one) => asText(db.dialect, column.source, one)) : values)})`;
  };

  const source: Source = {
    ...own,
    table,
    column(name) {
      const column = added.find(({ attribute }) => attribute.name === name);
      return column ? addedSql(column) : own.column(name);
    },
    restriction,
    from: (...conditions) => source.fromUnder(restriction, ...conditions),
    fromUnder(tree, ...conditions) {
      const all = tree ? [treeSql(source, tree), ...conditions] : conditions;
      const clauses = sql.join(
        [...joins.values()].map(({ clause }) => clause),
        sql``,
      );
      const where = all.length > 0 ? sql`\nWHERE ${sql.join(all, sql` AND `)}` : sql``;
      return sql`FROM ${tableName(base)} AS ${sql.id(sourceAlias)}${clauses}${where}`;
    },
  };
  return source;
}

/** A subquery for each row, so that a page costs only its own rows. A row reached twice is counted once. */
export function subquerySql(row: Scope, column: Exclude<CheckedColumn, { kind: 'calculated' }>): Sql {
  const other = row.nested();
  const links = column.paths.map(({ hops }) => {
    const back = reverseHops(hops);
    const last = back.pop();
    if (last) return reachesSql(other, back, (end) => hopSql(last, end, row));
    return and(column.table.primaryKey.map((name) => sql`${other.column(name)} = ${row.column(name)}`));
  });
  const from = sql`FROM ${tableName(column.table)} AS ${sql.id(other.alias)} WHERE ${or(links)}`;
  if (column.kind === 'join') return sql`(SELECT ${other.column(column.source.name)} ${from} LIMIT 1)`;
  const { source, where } = column;
  const measured = source && { attribute: source, value: other.column(source.name) };
  const restricted = where ? sql` AND ${treeSql(other, where)}` : sql``;
  return sql`(SELECT ${measureSql(row.dialect, column.function, measured)} ${from}${restricted})`;
}

export interface ResultColumn {
  /** The name in the result. */
  name: string;
  attribute: Attribute;
}

export function resultColumns(table: Table, columns: string | undefined): ResultColumn[] {
  const chosen = parseColumns(columns);
  if (chosen.length === 0) return table.attributes.map((attribute) => ({ name: attribute.name, attribute }));
  assertDistinct(
    chosen.map(({ name }) => name),
    'list of columns',
  );
  return chosen.map(({ name, attribute }) => ({ name, attribute: getAttribute(table, attribute) }));
}
