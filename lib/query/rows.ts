import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { sql, type Sql } from '@/lib/db/sql';
import type { QueryOptions, RawRow } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { matchKey, parseKey } from '@/lib/values/bind';
import { formatKey } from '@/lib/values/format';
import type { Row, Scalar } from '@/lib/values/types';
import { countSource } from './count';
import { cursorsOf, type Cursors } from './cursor';
import { leadingKeys, type LeadingKeys } from './leading-keys';
import { limits } from './limits';
import { afterSql, orderBy, orderingOf, reversed, type OrderTerm } from './ordering';
import type { Checked } from './restriction/check';
import { Selection } from './selection';
import { openSource, resultColumns, sourceAlias, type ResultColumn, type Source } from './source';
import type { RowsRequest, RowsResponse } from './types';

export interface RowsOptions extends QueryOptions {
  /** One more condition on the table, for what a restriction cannot say. */
  condition?: (alias: string) => Sql;
}

interface Page {
  raws: RawRow[];
  next: string | null;
  previous: string | null;
}

interface Paging {
  request: RowsRequest;
  limit: number;
  terms: OrderTerm[];
  cursors: Cursors;
  select(terms: OrderTerm[], conditions: Sql[], window: Sql, restriction?: Checked): Promise<RawRow[]>;
  leadingKeys(terms: OrderTerm[], marks: Scalar[] | null): Promise<LeadingKeys | null>;
}

function checkedLimit({ limit = limits.defaultPageRows, after, before, last }: RowsRequest): number {
  if ([after, before, last].filter(Boolean).length > 1)
    throw new AppError('bad_request', 'Give only one of after, before and last.');
  if (limit > limits.pageRows) {
    const message = `A page has at most ${limits.pageRows} rows. Follow "next" for more, or export them all.`;
    throw new AppError('too_large', `limit is ${limit}. ${message}`);
  }
  if (!Number.isInteger(limit) || limit < 1)
    throw new AppError('bad_request', 'limit must be a whole number from 1.');
  return limit;
}

/** JSON attributes come as their text. */
export async function fetchRows(
  context: Context,
  table: Table,
  request: RowsRequest = {},
  { condition, ...options }: RowsOptions = {},
): Promise<RowsResponse & { columns: ResultColumn[] }> {
  const limit = checkedLimit(request);
  const source = openSource(context, table, request);
  const columns = resultColumns(source.table, request.columns);
  const ordering = orderingOf(source, request.sort);
  const selection = new Selection(source.dialect);
  const readers = columns.map(({ name, attribute }) => ({
    name,
    attribute,
    read: selection.add(attribute, source.column(attribute.name)),
  }));
  const extra = condition ? [sql`(${condition(sourceAlias)})`] : [];

  const paging: Paging = {
    request,
    limit,
    terms: ordering.terms,
    cursors: cursorsOf(table, ordering),
    leadingKeys: (terms, marks) => leadingKeys(context, source, { terms, marks, rows: limit + 1 }, options),
    select: (terms, conditions, window, restriction) =>
      context.db.query(
        sql`SELECT ${selection.sql} ${source.fromUnder(restriction ?? source.restriction, ...extra, ...conditions)} ${orderBy(source.dialect, terms)} ${window}`,
        options,
      ),
  };
  const markReader = ({ attribute, value }: OrderTerm) =>
    readers.find((reader) => reader.attribute === attribute)?.read ?? selection.add(attribute, value);
  const { raws, next, previous } = ordering.unique
    ? await pageByKey(source, paging, ordering.terms.map(markReader) as ((raw: RawRow) => Scalar)[])
    : await pageByPosition(paging, () => countSource(context, source, extra, options));
  const rows = raws.map((raw): Row => Object.fromEntries(readers.map(({ name, read }) => [name, read(raw)])));
  return { rows, next, previous, columns };
}

async function pageByKey(
  source: Source,
  paging: Paging,
  markReaders: ((raw: RawRow) => Scalar)[],
): Promise<Page> {
  const { request, limit, cursors } = paging;
  const backwards = Boolean(request.before || request.last);
  const terms = backwards ? reversed(paging.terms) : paging.terms;
  const from = request.after || request.before;
  const marks = from ? cursors.read(from) : null;
  const conditions = marks ? [afterSql(source.dialect, terms, marks)] : [];
  // One spare row tells whether more follow.
  const window = sql`LIMIT ${limit + 1}`;
  const keys = await paging.leadingKeys(terms, marks);
  const early =
    keys && (await paging.select(terms, [keys.condition, ...conditions], window, keys.restriction));
  const found =
    early && (keys.areAll || early.length > limit) ? early : await paging.select(terms, conditions, window);
  const raws = found.slice(0, limit);

  const cursorAt = (raw: RawRow | undefined): string | null =>
    raw ? cursors.write(markReaders.map((read) => read(raw))) : null;
  const onwards = found.length > limit ? cursorAt(raws.at(-1)) : null;
  const back = from ? cursorAt(raws[0]) : null;
  return backwards
    ? { raws: raws.reverse(), next: back, previous: onwards }
    : { raws, next: onwards, previous: back };
}

async function pageByPosition(paging: Paging, count: () => Promise<number>): Promise<Page> {
  const { request, limit, cursors, terms } = paging;
  const positionOf = (cursor: string): number => Number(cursors.read(cursor)[0]);
  let start = request.after ? positionOf(request.after) : 0;
  let size = limit;
  if (request.before || request.last) {
    const end = request.before ? positionOf(request.before) : await count();
    size = Math.min(limit, end);
    start = end - size;
  }
  const found = await paging.select(terms, [], sql`LIMIT ${size + 1} OFFSET ${start}`);
  return {
    raws: found.slice(0, size),
    next: found.length > size ? cursors.write([start + size]) : null,
    previous: start > 0 ? cursors.write([start]) : null,
  };
}

export async function fetchRow(
  context: Context,
  table: Table,
  given: Record<string, unknown>,
  options?: QueryOptions,
): Promise<Row> {
  const key = parseKey(table, given);
  const condition = (alias: string): Sql => matchKey(context.db.dialect, table, key, alias);
  const [row] = (await fetchRows(context, table, { limit: 1 }, { ...options, condition })).rows;
  if (row) return row;
  const described = table.primaryKey.length > 0 ? ` with ${formatKey(key)}` : '';
  throw new AppError('not_found', `${table.className} has no row${described}. It may have been deleted.`);
}
