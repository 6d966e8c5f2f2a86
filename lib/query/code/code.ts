import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { sql } from '@/lib/db/sql';
import { isAppError } from '@/lib/errors';
import { orderTerm } from '../dialect-sql';
import { orderBy, orderingOf } from '../ordering';
import { openSource, resultColumns } from '../source';
import type { CodeRequest, CodeResponse, Query, Snippet } from '../types';
import type { Groups } from './groups';
import { matlabCode } from './matlab';
import { planOf } from './plan';
import { pythonCode } from './python';

function rowsSql(context: Context, table: Table, query: Query): string {
  const source = openSource(context, table, query);
  const list = resultColumns(source.table, query.columns).map(({ name, attribute }) => {
    const value = source.column(attribute.name);
    return name === attribute.name && table.attributes.includes(attribute)
      ? value
      : sql`${value} AS ${sql.id(name)}`;
  });
  const { terms, unique } = orderingOf(source, query.sort);
  const order = unique || query.sort ? sql`\n${orderBy(source.dialect, terms)}` : sql``;
  return source.dialect.render(sql`SELECT\n  ${sql.join(list, sql`,\n  `)}\n${source.from()}${order};\n`);
}

function groupsSql(context: Context, table: Table, query: Query, { by, measures }: Groups): string {
  const source = openSource(context, table, query);
  const list = [...by, ...measures].map(({ name, value }) => sql`${value(source)} AS ${sql.id(name)}`);
  // By position: servers do not all see that two copies of an expression are the same.
  const positions = by.map((_, at) => sql`${at + 1}`);
  const order = positions.map((position) => orderTerm(source.dialect, position, false, true));
  const grouped = by.length > 0 ? sql`\nGROUP BY ${sql.join(positions)}\nORDER BY ${sql.join(order)}` : sql``;
  return source.dialect.render(sql`SELECT\n  ${sql.join(list, sql`,\n  `)}\n${source.from()}${grouped};\n`);
}

function snippet(write: () => string): Snippet {
  try {
    return { code: write() };
  } catch (error) {
    if (isAppError(error, 'unsupported')) return { unavailable: error.message };
    throw error;
  }
}

/** The query in each language, needing none of the lab's Python. */
export function queryAsCode(context: Context, table: Table, query: CodeRequest): CodeResponse {
  const plan = planOf(context, table, query);
  const statement = plan.groups
    ? groupsSql(context, table, query, plan.groups)
    : rowsSql(context, table, query);
  return {
    python: snippet(() => pythonCode(plan, 'modern')),
    legacyPython: snippet(() => pythonCode(plan, 'legacy')),
    matlab: snippet(() => matlabCode(plan, statement)),
    sql: { code: statement },
  };
}
