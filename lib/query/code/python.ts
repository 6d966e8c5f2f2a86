import { findAttribute } from '@/lib/catalog/lookup';
import type { Generation } from '@/lib/catalog/types';
import type { CheckedColumn } from '../added-columns';
import { calculationSql, measureSql } from '../calculation-sql';
import { onPostgres } from '../dialect-sql';
import { nodesOf } from '../expression';
import type { Hop } from '../routes/path';
import { subquerySql } from '../source';
import type { GroupsColumn } from './groups';
import {
  bareScope,
  cannotWrite,
  dataJointName,
  embeddedSql,
  keyNameTaken,
  qualifiedScope,
  sortOrder,
  type Plan,
} from './plan';
import { operations, renamesOf, restricted, termsOf, universalSet, type Writer } from './python-restriction';
import { keywordArgument, Modules, pythonString } from './python-syntax';

type Fetched = Exclude<CheckedColumn, { kind: 'calculated' }>;

const longestLine = 100;

/** The one hop over which DataJoint's own join reaches a column, if there is one. */
function joinHop({ dialect }: Plan, column: Fetched): Hop | undefined {
  const [path, another] = column.paths;
  const [hop, further] = path?.hops ?? [];
  if (!hop || another || further || hop.present.from.length + hop.present.to.length > 0) return undefined;
  const paired = hop.pairs.map(({ to }) => to);
  if (paired.includes(column.attribute.name)) return undefined;
  // On PostgreSQL, DataJoint cannot rename the attributes of an aggregation.
  if (column.kind === 'aggregate') return onPostgres(dialect) && renamesOf(hop).length > 0 ? undefined : hop;
  const isByKey = hop.direction === 'up' && hop.to.primaryKey.every((name) => paired.includes(name));
  return isByKey && !paired.includes(column.source.name) ? hop : undefined;
}

function joinSteps(writer: Writer, column: Fetched, hop: Hop): string[] {
  const { name } = column.attribute;
  const table = writer.modules.table(column.table);
  const renames = renamesOf(hop);
  const join = (other: string): string => `query = query.join(${other}, left=True)`;
  if (column.kind === 'join') {
    const source = dataJointName(column.source.name);
    const kept = source === name ? pythonString(name) : keywordArgument(name, source);
    return [join(`${table}.proj(${[kept, ...renames].join(', ')})`)];
  }
  const { dialect } = writer;
  const measured = column.source && {
    attribute: column.source,
    value: bareScope(dialect).column(column.source.name),
  };
  const measure = embeddedSql(dialect, measureSql(dialect, column.function, measured));
  const interim = column.function === 'count' ? `${name}_or_null` : name;
  const group = restricted(table, termsOf(writer, column.table, column.where));
  const aggregated = `${universalSet(hop, 'to')}.aggr(${group}, ${keywordArgument(interim, measure)})`;
  const joined = join(renames.length > 0 ? `${aggregated}.proj(..., ${renames.join(', ')})` : aggregated);
  if (interim === name) return [joined];
  return [
    joined,
    `query = query.proj(..., '-${interim}', ${keywordArgument(name, `COALESCE(${interim}, 0)`)})`,
  ];
}

/**
 * What a projection of the query begins with. On PostgreSQL, DataJoint does not see that an expression uses an
 * added column, and quotes a renamed one as MySQL would.
 */
const projectable = ({ dialect }: Plan): string => (onPostgres(dialect) ? 'query.make_subquery()' : 'query');

const quoted = ({ dialect }: Plan, name: string): string => dialect.render(bareScope(dialect).column(name));

function calculation(plan: Plan, { attribute, expression }: CheckedColumn & { kind: 'calculated' }): string {
  const { dialect, table } = plan;
  let value = embeddedSql(dialect, calculationSql(bareScope(dialect), table, expression, attribute));
  if (expression.kind === 'attribute' && !onPostgres(dialect)) value = expression.name;
  // Bare, a name would be renamed, and 2.5E0 be read as a path into JSON.
  if (expression.kind === 'attribute' || expression.kind === 'number') value = `(${value})`;
  const usesAdded = nodesOf(expression).some(
    (node) => node.kind === 'attribute' && !findAttribute(plan.base, node.name),
  );
  return `query = ${usesAdded ? projectable(plan) : 'query'}.proj(..., ${keywordArgument(attribute.name, value)})`;
}

function projection(plan: Plan): string[] {
  const { columns, base } = plan;
  if (!columns) return [];
  const computes = onPostgres(plan.dialect) && plan.added.length > 0;
  const plain = columns.filter(({ name, attribute }) => name === attribute.name).map(({ name }) => name);
  const renamed = columns.filter(({ name, attribute }) => name !== attribute.name);
  const named = renamed.map(({ name, attribute }, at) => {
    if (base.primaryKey.includes(name)) throw keyNameTaken(name);
    if (computes) return keywordArgument(name, quoted(plan, attribute.name));
    const isCopy =
      plain.includes(attribute.name) || renamed.slice(0, at).some((other) => other.attribute === attribute);
    return keywordArgument(
      name,
      isCopy ? `(${dataJointName(attribute.name)})` : dataJointName(attribute.name),
    );
  });
  const from = computes && named.length > 0 ? projectable(plan) : 'query';
  return [`query = ${from}.proj(${[...plain.map(pythonString), ...named].join(', ')})`];
}

function grouping({ groups, dialect, table, added }: Plan, generation: Generation): string[] {
  if (!groups) return [];
  const define = ({ name, value }: GroupsColumn): string =>
    keywordArgument(name, embeddedSql(dialect, value(bareScope(dialect))));
  const periods = groups.by.filter(({ name }) => !findAttribute(table, name)).map(define);
  const by = groups.by.map(({ name }) => pythonString(dataJointName(name))).join(', ');
  return [
    // DataJoint 2.x would group before it has worked out the added columns.
    ...(added.length > 0 && generation === 'modern' ? ['query = query.make_subquery()'] : []),
    ...(periods.length > 0 ? [`query = query.proj(..., ${periods.join(', ')})`] : []),
    `query = dj.U(${by}).aggr(query, ${groups.measures.map(define).join(', ')})`,
  ];
}

function assignment(start: string, steps: string[]): string {
  const line = `query = ${[start, ...steps].join(' ')}`;
  return line.length <= longestLine || steps.length === 0
    ? line
    : `query = (\n    ${[start, ...steps].join('\n    ')}\n)`;
}

export function pythonCode(plan: Plan, generation: Generation): string {
  const { dialect, base, table } = plan;
  if (generation === 'legacy' && onPostgres(dialect))
    throw cannotWrite('DataJoint 0.14 does not work with PostgreSQL.');
  const writer = { dialect, modules: new Modules(dialect, plan.catalog) };
  let start = writer.modules.table(base);

  const subqueries: string[] = [];
  const joins: string[] = [];
  const calculations: string[] = [];
  for (const column of plan.added) {
    if (column.kind === 'calculated') {
      calculations.push(calculation(plan, column));
      continue;
    }
    const hop = joinHop(plan, column);
    if (hop) joins.push(...joinSteps(writer, column, hop));
    else {
      // DataJoint doubles the percent signs of a restriction for its driver, but not those of a projection.
      const subquery = embeddedSql(dialect, subquerySql(qualifiedScope(dialect, base), column)).replaceAll(
        '%',
        '%%',
      );
      subqueries.push(keywordArgument(column.attribute.name, subquery));
    }
  }
  if (subqueries.length > 0)
    start += `.proj(\n    ...,\n${subqueries.map((one) => `    ${one},\n`).join('')})`;

  const restrictions = operations(termsOf(writer, table, plan.restriction));
  const steps =
    plan.added.length === 0
      ? [assignment(start, restrictions)]
      : [
          `query = ${start}`,
          ...joins,
          ...calculations,
          ...(restrictions.length > 0 ? [assignment('query', restrictions)] : []),
        ];
  const order = (plan.groups?.by.map(({ name }) => name) ?? sortOrder(plan)).map(pythonString);
  const options = [
    ...(generation === 'legacy' ? ['as_dict=True'] : []),
    ...(order.length > 0 ? [`order_by=[${order.join(', ')}]`] : []),
  ];
  const fetch = `rows = query.${generation === 'legacy' ? 'fetch' : 'to_dicts'}(${options.join(', ')})`;
  const sections = [
    ['import datajoint as dj'],
    writer.modules.declarations,
    [...steps, ...projection(plan), ...grouping(plan, generation), fetch],
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
