import type { Context } from '@/lib/catalog/context';
import { tableId } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';
import { checkRestriction } from '@/lib/query/restriction/check';
import { getState } from '@/lib/state/client';
import { Prisma } from '@/lib/state/generated/client';
import { parseKey } from '@/lib/values/bind';
import type { Row, RowKey } from '@/lib/values/types';
import { restoreRefusal } from '../permissions';
import { keyHashes, unpackChunk, type RowChange } from './chunks';
import { undoExpiry } from './expiry';
import { historyServer } from './record';
import type { ChangeKind, HistoryAction, HistoryEntry, HistoryPage } from './types';

export interface HistoryFilter {
  table?: Table;
  /** One row of `table`. */
  key?: Record<string, unknown>;
  user?: string;
  action?: HistoryAction;
  after?: number;
  limit: number;
}

function readableTable({ catalog }: Context, change: { schema: string; table: string }): Table | undefined {
  const table = catalog.tables[tableId(change.schema, change.table)];
  return table?.can.select ? table : undefined;
}

/** The recorded rows of a change, from the `skip`th on; with a key, only that row. */
async function* recordedRows(
  table: Table,
  changeId: string,
  key?: RowKey,
  skip = 0,
): AsyncIterable<RowChange> {
  const state = await getState();
  const mayHoldKey = key
    ? Prisma.sql`instr("keyHashes", ${keyHashes(table.primaryKey, [key])}) > 0`
    : Prisma.sql`1`;
  const chunks = await state.$queryRaw<{ position: bigint; rowCount: bigint }[]>`
    SELECT "position", "rowCount" FROM "HistoryChunk"
    WHERE "changeId" = ${changeId} AND "purpose" = 'rows' AND ${mayHoldKey} ORDER BY "position"`;
  const isWanted = ({ before, after }: RowChange): boolean =>
    !key || table.primaryKey.every((name) => (after ?? before)?.[name] === key[name]);
  for (const { position, rowCount } of chunks) {
    if (!key && skip >= rowCount) {
      skip -= Number(rowCount);
      continue;
    }
    const where = { changeId_purpose_position: { changeId, purpose: 'rows', position: Number(position) } };
    const { data } = await state.historyChunk.findUniqueOrThrow({ where });
    yield* (await unpackChunk(data)).filter(isWanted).slice(skip);
    skip = 0;
  }
}

/** A restriction may quote other tables and attributes, so it is shown only to those who could have written it. */
function visibleDetails(
  context: Context,
  entry: { user: string; details: string },
  tables: Table[],
): Record<string, unknown> {
  const { schema, table: name, where, ...rest } = JSON.parse(entry.details) as Record<string, unknown>;
  const isNamed = typeof schema === 'string' && typeof name === 'string';
  const table = isNamed ? readableTable(context, { schema, table: name }) : tables[0];
  if (!table) return rest;
  try {
    if (typeof where === 'string') checkRestriction(context.catalog, table, where);
    return { ...rest, schema, table: name, where };
  } catch {
    return rest;
  }
}

async function describeEntry(context: Context, id: string): Promise<HistoryEntry> {
  const state = await getState();
  const entry = await state.historyEntry.findUniqueOrThrow({
    where: { id },
    include: {
      changes: {
        orderBy: { position: 'asc' },
        include: { chunks: { select: { purpose: true, rowCount: true } } },
      },
    },
  });
  const changes = entry.changes.map((change) => {
    const rowsFor = (purpose: string): number =>
      change.chunks.reduce((sum, chunk) => sum + (chunk.purpose === purpose ? chunk.rowCount : 0), 0);
    return {
      ...change,
      readable: readableTable(context, change),
      recorded: rowsFor('rows'),
      kept: rowsFor('undo'),
    };
  });
  const visible = changes.filter((change) => change.readable);
  const keptRows = visible.reduce((sum, change) => sum + change.kept, 0);
  const until = undoExpiry(entry.createdAt);
  const allowed = changes.every(
    ({ kept, readable }) => kept === 0 || (readable && restoreRefusal(readable) === null),
  );
  const restores = {
    server: entry.server,
    createdAt: { gte: entry.createdAt },
    action: 'restore',
    status: 'committed',
    details: { contains: id },
  };
  return {
    id,
    user: entry.user,
    action: entry.action as HistoryAction,
    time: entry.createdAt.toISOString(),
    confirmed: entry.status === 'committed',
    details: visibleDetails(
      context,
      entry,
      visible.flatMap((change) => change.readable ?? []),
    ),
    changes: visible.map(({ id, schema, table, kind, count, recorded }) => ({
      id,
      schema,
      name: table,
      kind: kind as ChangeKind,
      count,
      recorded,
    })),
    undo: keptRows > 0 && until > new Date() ? { until: until.toISOString(), rows: keptRows, allowed } : null,
    undone:
      changes.some(({ kind }) => kind === 'delete') &&
      (await state.historyEntry.count({ where: restores })) > 0,
  };
}

/** Newest first, and only entries that touch a table which the account can read. */
export async function listHistory(context: Context, filter: HistoryFilter): Promise<HistoryPage> {
  const state = await getState();
  const { table, user = null, action = null } = filter;
  const key = table && filter.key && parseKey(table, filter.key);
  const readable = (table ? [table] : Object.values(context.catalog.tables)).filter(({ can }) => can.select);
  const mayHoldKey =
    table && key
      ? Prisma.sql`EXISTS (SELECT 1 FROM "HistoryChunk" k WHERE k."changeId" = c."id" AND instr(k."keyHashes", ${keyHashes(table.primaryKey, [key])}) > 0)`
      : Prisma.sql`1`;
  const found = await state.$queryRaw<{ place: bigint; id: string }[]>`
    SELECT e.rowid AS place, e."id" FROM "HistoryEntry" e
    WHERE e."server" = ${historyServer(context.db)} AND e."status" <> 'open' AND e.rowid < ${filter.after ?? Number.MAX_SAFE_INTEGER}
      AND e."user" = COALESCE(${user}, e."user") AND e."action" = COALESCE(${action}, e."action")
      AND EXISTS (
        SELECT 1 FROM "HistoryChange" c WHERE c."entryId" = e."id" AND ${mayHoldKey} AND (+c."schema", +c."table") IN (
          SELECT value ->> 0, value ->> 1 FROM json_each(${JSON.stringify(readable.map(({ schema, name }) => [schema, name]))})))
    ORDER BY e.rowid DESC LIMIT ${filter.limit + 1}`;

  const entries: HistoryEntry[] = [];
  for (const { id } of found.slice(0, filter.limit)) {
    const entry = await describeEntry(context, id);
    if (!table || !key || (await touchesRow(entry, table, key))) entries.push(entry);
  }
  return { entries, next: found.length > filter.limit ? String(found[filter.limit - 1]?.place) : null };
}

/** Hashes only narrow the search: different keys may share one. */
async function touchesRow(entry: HistoryEntry, table: Table, key: RowKey): Promise<boolean> {
  for (const change of entry.changes) {
    if (change.schema !== table.schema || change.name !== table.name) continue;
    if (!(await recordedRows(table, change.id, key)[Symbol.asyncIterator]().next()).done) return true;
  }
  return false;
}

/** The rows of one change, before and after, with only the attributes that the account can read. */
export async function listChangedRows(
  context: Context,
  entryId: string,
  request: { change: string; key?: Record<string, unknown>; after?: number; limit: number },
): Promise<{ rows: RowChange[]; next: string | null }> {
  const change = await (
    await getState()
  ).historyChange.findFirst({
    where: {
      id: request.change,
      entryId,
      entry: { server: historyServer(context.db), status: { not: 'open' } },
    },
  });
  const table = change && readableTable(context, change);
  if (!table) throw new AppError('not_found', 'There is no such change in the history.');
  const visible = (row: Row | undefined): Row | undefined =>
    row &&
    Object.fromEntries(
      table.attributes.flatMap(({ name }) => (Object.hasOwn(row, name) ? [[name, row[name] ?? null]] : [])),
    );

  const { after: skip = 0, limit } = request;
  const rows: RowChange[] = [];
  for await (const { before, after } of recordedRows(
    table,
    change.id,
    request.key && parseKey(table, request.key),
    skip,
  )) {
    if (rows.length === limit) return { rows, next: String(skip + limit) };
    rows.push({ before: visible(before), after: visible(after) });
  }
  return { rows, next: null };
}
