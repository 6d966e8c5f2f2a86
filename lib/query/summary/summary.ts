import type { Context } from '@/lib/catalog/context';
import { getAttribute } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import { sql, type Sql } from '@/lib/db/sql';
import type { QueryOptions } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { refusal } from '@/lib/values/refusal';
import type { Scalar } from '@/lib/values/types';
import { measureSql } from '../calculation-sql';
import { asText, orderTerm, periodOf } from '../dialect-sql';
import { limits } from '../limits';
import { copiedAttribute, derivedAttribute, measuredAttribute, textType } from '../measure';
import { isCalendar, isSortable } from '../ordering-rules';
import { parseGroupings, parseMeasures, printGroupings, printMeasure } from '../parameters';
import { valueCondition } from '../restriction/build';
import { printRestriction } from '../restriction/print';
import type { Restriction } from '../restriction/tree';
import { Selection } from '../selection';
import { openSource, type Source } from '../source';
import type { Grouping, Period, SummaryRequest, SummaryResponse } from '../types';
import { rangeRestriction } from './ranges';

const defaultGroups = 1000;

type Columns = Pick<Source, 'table' | 'dialect' | 'column'>;

/** Groups over a derived table: servers do not all see that two copies of an expression are the same. */
export class Derived {
  private readonly items: Sql[] = [];

  constructor(private readonly source: Source) {}

  /** Selects a value within, and gives its name outside. */
  add(value: Sql): Sql {
    const label = `_v${this.items.length}`;
    this.items.push(sql`${value} AS ${sql.id(label)}`);
    return sql.id('d', label);
  }

  from(...conditions: Sql[]): Sql {
    const list = this.items.length > 0 ? sql.join(this.items) : sql`1 AS one`;
    return sql`FROM (SELECT ${list} ${this.source.from(...conditions)}) AS d`;
  }
}

/** What to group by for an attribute: not every type that we do not know can be compared. */
export function groupable(source: Columns, attribute: Attribute): Sql {
  if (!isSortable(attribute))
    throw refusal(attribute, `is of type ${attribute.declaredType}, which cannot be grouped.`);
  const value = source.column(attribute.name);
  return attribute.type.kind === 'other' ? asText(source.dialect, attribute, value) : value;
}

export function groupColumn(source: Columns, grouping: Grouping): { attribute: Attribute; value: Sql } {
  const attribute = getAttribute(source.table, grouping.attribute);
  const value = groupable(source, attribute);
  if (!grouping.period) {
    const isText = attribute.type.kind === 'other';
    return {
      attribute: isText
        ? derivedAttribute(attribute.name, textType)
        : copiedAttribute(attribute.name, attribute),
      value,
    };
  }
  if (!isCalendar(attribute)) throw refusal(attribute, `is no date, so it has no ${grouping.period}.`);
  return {
    attribute: derivedAttribute(printGroupings([grouping]), textType),
    value: periodOf(source.dialect, value, grouping.period),
  };
}

function periodRestriction(name: string, period: Period, text: string): Restriction {
  const first = `${text}-01-01`.slice(0, 10);
  const next = new Date(`${first}T00:00:00Z`);
  if (period === 'day') next.setUTCDate(next.getUTCDate() + 1);
  else next.setUTCMonth(next.getUTCMonth() + (period === 'month' ? 1 : 12));
  // A lax MySQL holds dates such as 0000-00-00, which have no next.
  if (!(next.getUTCFullYear() > 1 && next.getUTCFullYear() <= 9999))
    return { kind: 'match', operand: { attribute: name }, operator: 'starts with', text, negated: false };
  return rangeRestriction(
    name,
    { kind: 'string', text: first },
    { kind: 'string', text: next.toISOString().slice(0, 10) },
  );
}

function groupRestriction(table: Table, groupings: Grouping[], values: Scalar[]): string {
  const items = groupings.flatMap(({ attribute, period }, at) => {
    const value = values[at] ?? null;
    if (!period || value === null) return valueCondition(attribute, value, getAttribute(table, attribute));
    const within = periodRestriction(attribute, period, String(value));
    return within.kind === 'and' ? within.items : within;
  });
  return items.length > 0 ? printRestriction({ kind: 'and', items }) : '';
}

export async function summarise(
  context: Context,
  table: Table,
  request: SummaryRequest,
  options?: QueryOptions,
): Promise<SummaryResponse> {
  const { limit = defaultGroups } = request;
  if (limit > limits.summaryGroups)
    throw new AppError('too_large', `A summary has at most ${limits.summaryGroups} groups.`);
  const source = openSource(context, table, request);
  const { dialect } = source;
  const groupings = parseGroupings(request.by);
  const wanted = parseMeasures(request.measures?.trim() || 'count');
  if (groupings.length + wanted.length > limits.addedColumns)
    throw new AppError('too_large', `A summary has at most ${limits.addedColumns} columns.`);

  const derived = new Derived(source);
  const selection = new Selection(dialect);
  const by = groupings.map((grouping) => {
    const { attribute, value } = groupColumn(source, grouping);
    const column = derived.add(value);
    return { attribute, column, read: selection.addScalar(attribute, column) };
  });
  const measures = wanted.map((measure) => {
    const of = measure.attribute === null ? null : getAttribute(source.table, measure.attribute);
    const attribute = measuredAttribute(printMeasure(measure), measure.function, of);
    const measured = of && { attribute: of, value: derived.add(source.column(of.name)) };
    return {
      attribute,
      read: selection.addScalar(attribute, measureSql(dialect, measure.function, measured)),
    };
  });
  const order = by.map(({ column }) => orderTerm(dialect, column, false, true));
  const grouped =
    by.length > 0
      ? sql`GROUP BY ${sql.join(by.map(({ column }) => column))} ORDER BY ${sql.join(order)}`
      : sql``;
  const raws = await context.db.query(
    sql`SELECT ${selection.sql} ${derived.from()} ${grouped} LIMIT ${limit + 1}`,
    options,
  );

  return {
    by: by.map(({ attribute }) => attribute),
    measures: measures.map(({ attribute }) => attribute),
    groups: raws.slice(0, limit).map((raw) => {
      const values = by.map(({ read }) => read(raw));
      const where = groupRestriction(source.table, groupings, values);
      return { by: values, measures: measures.map(({ read }) => read(raw)), where };
    }),
    truncated: raws.length > limit,
  };
}
