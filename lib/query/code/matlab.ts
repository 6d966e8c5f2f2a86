import type { Table } from '@/lib/catalog/types';
import { sql, type Sql } from '@/lib/db/sql';
import { calculationSql } from '../calculation-sql';
import { onPostgres } from '../dialect-sql';
import type { Checked } from '../restriction/check';
import type { Scope } from '../restriction/scope';
import { treeSql } from '../restriction/sql';
import { subquerySql } from '../source';
import {
  bareScope,
  cannotWrite,
  conjuncts,
  dataJointName,
  involvesOtherTables,
  matchesByKey,
  nullableAt,
  qualifiedScope,
  sortOrder,
  type Plan,
} from './plan';

/** A literal cannot hold a line break or other control character. */
function matlabString(text: string): string {
  const literal = `'${text.replaceAll("'", "''")}'`;
  const spliced = literal.replace(/[^ -\uFFFF]/g, (control) => `' char(${control.charCodeAt(0)}) '`);
  return spliced === literal ? literal : `[${spliced}]`;
}

function classOf(table: Table): string {
  if (table.tier === 'unknown' || !/^[A-Z][\w.]*$/.test(table.className))
    throw cannotWrite(
      `DataJoint for MATLAB reaches a table through its class, and ${table.name} can have none.`,
    );
  return `${table.schema.replace(/\W/g, '_').replace(/^(?![a-z])/i, 'x')}.${table.className.replace('.', '')}`;
}

/** MATLAB's DataJoint has no left join, so an added column is written out in SQL wherever it is used. */
function withAdded(plan: Plan, scope: Scope): Scope {
  const extended: Scope = {
    ...scope,
    column(name) {
      const column = plan.added.find(({ attribute }) => attribute.name === name);
      if (!column) return scope.column(name);
      if (column.kind === 'calculated')
        return calculationSql(extended, plan.table, column.expression, column.attribute);
      return subquerySql(qualifiedScope(plan.dialect, plan.base), column);
    },
  };
  return extended;
}

/** `& query` or `- query`, where matching by name follows the foreign key and meets no NULL. */
function semijoin(plan: Plan, table: Table, tree: Checked): string | undefined {
  const [has, operator] = tree.kind === 'not' ? [tree.item, '-'] : [tree, '&'];
  if (has.kind !== 'has' || has.paths.length !== 1) return undefined;
  const [hop, further] = has.paths[0]?.hops ?? [];
  if (!hop || further || !matchesByKey(hop, table) || hop.to.tier === 'unknown') return undefined;
  if (nullableAt(hop, 'from').length + nullableAt(hop, 'to').length > 0) return undefined;
  const renames = hop.pairs
    .filter(({ from, to }) => from !== to)
    .map(({ from, to }) => matlabString(`${to} -> ${from}`));
  const other = restricted({ ...plan, base: hop.to, added: [] }, has.where, ' ');
  return `${operator} proj(${[other, ...renames].join(', ')})`;
}

function restricted(plan: Plan, tree: Checked | null, separator: string): string {
  const { dialect, base } = plan;
  const steps = conjuncts(tree).map((item) => {
    const scope = involvesOtherTables(item) ? qualifiedScope(dialect, base) : bareScope(dialect);
    return (
      semijoin(plan, base, item) ?? `& ${matlabString(dialect.render(treeSql(withAdded(plan, scope), item)))}`
    );
  });
  // `-` binds more tightly than `&`.
  const ordered = ['-', '&'].flatMap((operator) => steps.filter((step) => step.startsWith(operator)));
  return [classOf(base), ...ordered].join(separator);
}

export function matlabCode(plan: Plan): string {
  const { dialect } = plan;
  if (onPostgres(dialect)) throw cannotWrite('DataJoint for MATLAB does not work with PostgreSQL.');
  const scope = withAdded(plan, bareScope(dialect));
  const columns = plan.columns ?? plan.added.map(({ attribute }) => ({ name: attribute.name, attribute }));
  const projected = columns.map(({ name, attribute }) => {
    const isAdded = plan.added.some((column) => column.attribute === attribute);
    if (!isAdded && name === attribute.name) return dataJointName(name);
    const value: Sql = isAdded
      ? sql`(${scope.column(attribute.name)})`
      : sql.raw(dataJointName(attribute.name));
    return `${dialect.render(value)} -> ${dataJointName(name)}`;
  });
  const attributes = [...(plan.columns ? [] : ['*']), ...projected].map(matlabString);
  const order = sortOrder(plan).map((term) => term.replace(/^\w+/, '`$&`'));
  const sorted = order.length > 0 ? `, ${matlabString(`ORDER BY ${order.join(', ')}`)}` : '';
  return [
    '% Each package is taken to have the name of its schema.',
    `query = ${restricted(plan, plan.restriction, ' ...\n    ')};`,
    ...(projected.length > 0 ? [`query = proj(query, ${attributes.join(', ')});`] : []),
    `rows = fetch(query, '*'${sorted});\n`,
  ].join('\n');
}
