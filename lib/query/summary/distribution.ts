import type { Context } from '@/lib/catalog/context';
import { getAttribute } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import { sql, type Sql } from '@/lib/db/sql';
import type { QueryOptions, RawRow } from '@/lib/db/types';
import type { Scalar } from '@/lib/values/types';
import { measureSql } from '../calculation-sql';
import { derivedAttribute, doubleType, textType } from '../measure';
import { isSortable } from '../ordering-rules';
import { valueRestriction } from '../restriction/build';
import { conditionSql } from '../restriction/condition-sql';
import { printRestriction } from '../restriction/print';
import type { Literal } from '../restriction/tree';
import { Selection } from '../selection';
import { openSource, type Source } from '../source';
import type { DistributionRequest, DistributionResponse } from '../types';
import { rangeEdges, rangeRestriction } from './ranges';
import { Derived, groupable } from './summary';

const mostValues = 20;

type Bars = DistributionResponse['bars'];

interface Subject {
  source: Source;
  attribute: Attribute;
  run(statement: Sql): Promise<RawRow[]>;
}

const isContinuous = ({ type }: Attribute): boolean =>
  ['integer', 'float', 'decimal', 'date', 'datetime', 'time'].includes(type.kind);

export async function distributionOf(
  context: Context,
  table: Table,
  request: DistributionRequest,
  options?: QueryOptions,
): Promise<DistributionResponse> {
  const source = openSource(context, table, request);
  const attribute = getAttribute(source.table, request.attribute);
  const subject: Subject = { source, attribute, run: (statement) => context.db.query(statement, options) };
  const [{ total, present, ...statistics }, isVaried] = await Promise.all([
    overview(subject),
    isContinuous(attribute) && hasManyValues(subject),
  ]);
  const edges = isVaried ? rangeEdges(attribute, statistics.min, statistics.max) : [];
  let bars: Bars = [];
  if (edges.length > 0) bars = await rangeBars(subject, edges, statistics.min, statistics.max);
  else if (isSortable(attribute)) bars = await valueBars(subject, isContinuous(attribute) && !isVaried);
  return {
    kind: edges.length > 0 ? 'ranges' : 'values',
    bars,
    total,
    nulls: { count: total - present, where: valueRestriction(attribute.name, null) },
    // The table may have grown between the queries.
    others: Math.max(0, present - bars.reduce((sum, { count }) => sum + count, 0)),
    ...statistics,
  };
}

async function overview({ source, attribute, run }: Subject) {
  const { dialect } = source;
  const derived = new Derived(source);
  const value = derived.add(source.column(attribute.name));
  const selection = new Selection(dialect);
  const [min, max] = (['min', 'max'] as const).map((end) =>
    isContinuous(attribute)
      ? selection.addScalar(attribute, measureSql(dialect, end, { attribute, value }))
      : undefined,
  );
  const mean =
    ['integer', 'float', 'decimal'].includes(attribute.type.kind) &&
    selection.addScalar(
      derivedAttribute('mean', doubleType),
      measureSql(dialect, 'mean', { attribute, value }),
    );
  const [raw = {}] = await run(
    sql`SELECT COUNT(*) AS total, COUNT(${value}) AS present, ${selection.sql} ${derived.from()}`,
  );
  const average = mean && mean(raw);
  return {
    total: Number(raw.total),
    present: Number(raw.present),
    min: min?.(raw) ?? null,
    max: max?.(raw) ?? null,
    mean: typeof average === 'number' ? average : null,
  };
}

async function hasManyValues({ source, attribute, run }: Subject): Promise<boolean> {
  const value = source.column(attribute.name);
  const found = await run(
    sql`SELECT DISTINCT ${value} AS v ${source.from(sql`${value} IS NOT NULL`)} LIMIT ${mostValues + 1}`,
  );
  return found.length > mostValues;
}

async function valueBars({ source, attribute, run }: Subject, inOrder: boolean): Promise<Bars> {
  const derived = new Derived(source);
  const value = derived.add(groupable(source, attribute));
  const selection = new Selection(source.dialect);
  const read = selection.addScalar(
    attribute.type.kind === 'other' ? derivedAttribute('', textType) : attribute,
    value,
  );
  const order = inOrder ? value : sql`COUNT(*) DESC, ${value}`;
  const raws = await run(
    sql`SELECT ${selection.sql}, COUNT(*) AS n ${derived.from()} WHERE ${value} IS NOT NULL GROUP BY ${value} ORDER BY ${order} LIMIT ${mostValues}`,
  );
  return raws.map((raw) => {
    const found = read(raw);
    return {
      label: String(found),
      value: found,
      count: Number(raw.n),
      where: valueRestriction(attribute.name, found, attribute),
    };
  });
}

async function rangeBars(
  { source, attribute, run }: Subject,
  edges: Literal[],
  min: Scalar,
  max: Scalar,
): Promise<Bars> {
  const derived = new Derived(source);
  const value = derived.add(source.column(attribute.name));
  const operand = { attribute: attribute.name };
  // By the very comparisons that a click on the bar makes, so that it finds as many rows as the bar says.
  const position = (first: number, last: number): Sql => {
    const middle = (first + last) >> 1;
    const edge = edges[middle];
    if (first === last || !edge) return sql`${first}`;
    const isBelow = conditionSql(source.dialect, attribute, value, {
      kind: 'compare',
      operand,
      operator: '<',
      value: edge,
    });
    return sql`CASE WHEN ${isBelow} THEN ${position(first, middle)} ELSE ${position(middle + 1, last)} END`;
  };
  const raws = await run(
    sql`SELECT ${position(0, edges.length)} AS bar, COUNT(*) AS n ${derived.from()} WHERE ${value} IS NOT NULL GROUP BY 1`,
  );
  const counts = new Map(raws.map(({ bar, n }) => [Number(bar), Number(n)]));
  return [undefined, ...edges].map((low, at) => {
    const high = edges[at];
    const start = low && typeof min === 'number' ? Number(low.text) : (low?.text ?? min);
    return {
      label: `${start} to ${high?.text ?? max}`,
      value: start,
      count: counts.get(at) ?? 0,
      where: printRestriction(rangeRestriction(attribute.name, low, high)),
    };
  });
}
