import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { sql } from '@/lib/db/sql';
import { isAppError } from '@/lib/errors';
import { orderBy, orderingOf } from '../ordering';
import { openSource, resultColumns } from '../source';
import type { CodeResponse, Query, Snippet } from '../types';
import { matlabCode } from './matlab';
import { planOf } from './plan';
import { pythonCode } from './python';

function sqlCode(context: Context, table: Table, query: Query): string {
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

function snippet(write: () => string): Snippet {
  try {
    return { code: write() };
  } catch (error) {
    if (isAppError(error, 'unsupported')) return { unavailable: error.message };
    throw error;
  }
}

/** The query in each language, needing none of the lab's Python. */
export function queryAsCode(context: Context, table: Table, query: Query): CodeResponse {
  const plan = planOf(context, table, query);
  return {
    python: snippet(() => pythonCode(plan, 'modern')),
    legacyPython: snippet(() => pythonCode(plan, 'legacy')),
    matlab: snippet(() => matlabCode(plan)),
    sql: snippet(() => sqlCode(context, table, query)),
  };
}
