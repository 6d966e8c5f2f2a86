import type { Context } from '@/lib/catalog/context';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { or, sql } from '@/lib/db/sql';
import type { QueryOptions, RawRow } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { csvCell } from '@/lib/values/csv-cell';
import type { Scalar, Value } from '@/lib/values/types';
import { asText } from '../dialect-sql';
import { orderBy, orderingOf } from '../ordering';
import { rowWriter } from '../row-json';
import { Selection } from '../selection';
import { openSource, resultColumns, type ResultColumn, type Source } from '../source';
import type { ExportFormat, ExportRequest } from '../types';
import { longestCell, workbook } from './xlsx';

export const exportMediaTypes: Record<ExportFormat, string> = {
  csv: 'text/csv; charset=utf-8',
  jsonl: 'application/jsonl; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

export interface Export {
  fileName: string;
  mediaType: string;
  /** Reads from the database no faster than it is read. It fails, rather than ends, if the query does. */
  body: ReadableStream<Uint8Array>;
}

type Batches = AsyncIterable<Value[][]>;

async function* csv(columns: ResultColumn[], batches: Batches): AsyncGenerator<Uint8Array> {
  const isText = columns.map(({ attribute }) => ['string', 'enum', 'other'].includes(attribute.type.kind));
  const field = (value: Scalar, at: number): string =>
    typeof value === 'string' ? csvCell(value, isText[at] ?? true) : String(value ?? '');
  yield Buffer.from(`${columns.map(({ name }) => csvCell(name, true)).join(',')}\r\n`);
  for await (const batch of batches)
    yield Buffer.from(batch.map((values) => `${(values as Scalar[]).map(field).join(',')}\r\n`).join(''));
}

async function* jsonLines(columns: ResultColumn[], batches: Batches): AsyncGenerator<Uint8Array> {
  const write = rowWriter(columns, true);
  for await (const batch of batches) yield Buffer.from(batch.map((values) => `${write(values)}\n`).join(''));
}

/** Excel would cut a longer cell short, and only say that it had repaired the file. */
async function assertCellsFit(
  { db }: Context,
  source: Source,
  columns: ResultColumn[],
  options: QueryOptions,
): Promise<void> {
  const long = columns.filter(
    ({ attribute: { type } }) =>
      type.kind === 'json' || (type.kind === 'string' && (type.length ?? Infinity) > longestCell),
  );
  if (long.length === 0) return;
  const tests = long.map(
    ({ attribute }) =>
      sql`CHAR_LENGTH(${asText(source.dialect, attribute, source.column(attribute.name))}) > ${longestCell}`,
  );
  const which = sql.join(
    tests.map((test, at) => sql`WHEN ${test} THEN ${at}`),
    sql` `,
  );
  const [found] = await db.query(
    sql`SELECT CASE ${which} END AS n ${source.from(or(tests))} LIMIT 1`,
    options,
  );
  if (!found) return;
  const problem = `${long[Number(found.n)]?.name} has a value of over ${longestCell} characters, which a cell in Excel cannot hold.`;
  throw new AppError('unsupported', `${problem} Leave that column out, or export CSV or JSON Lines.`);
}

async function planExport(context: Context, table: Table, request: ExportRequest, signal?: AbortSignal) {
  const { format = 'csv' } = request;
  const source = openSource(context, table, request);
  // The description of a blob would not import back.
  const columns = resultColumns(source.table, request.columns).filter(
    ({ attribute }) => format === 'jsonl' || attribute.type.kind !== 'blob',
  );
  if (columns.length === 0)
    throw new AppError('bad_request', 'Blobs and files are not exported, and no other column is left.');
  const { terms, unique } = orderingOf(source, request.sort);
  const order = unique || request.sort ? orderBy(source.dialect, terms) : sql``;
  if (format === 'xlsx') await assertCellsFit(context, source, columns, { signal, timeoutMs: 0 });

  const selection = new Selection(source.dialect);
  const readers = columns.map(({ attribute }) => selection.add(attribute, source.column(attribute.name)));
  return { format, columns, readers, statement: sql`SELECT ${selection.sql} ${source.from()} ${order}` };
}

/** Fails as the export would before its first row. A browser does not show why a download was refused. */
export async function checkExport(
  context: Context,
  table: Table,
  request: ExportRequest,
  signal?: AbortSignal,
): Promise<void> {
  const { statement } = await planExport(context, table, request, signal);
  await context.db.query(sql`${statement} LIMIT 0`, { signal });
}

/** Resolves once the query has begun to answer, so that a refusal is an error and not a broken file. */
export async function exportRows(
  context: Context,
  table: Table,
  request: ExportRequest,
  signal?: AbortSignal,
): Promise<Export> {
  const { format, columns, readers, statement } = await planExport(context, table, request, signal);
  const stop = new AbortController();
  const stream = context.db.stream(statement, {
    signal: signal ? AbortSignal.any([signal, stop.signal]) : stop.signal,
  });
  const raws: AsyncIterator<RawRow[]> = stream[Symbol.asyncIterator]();
  let next = await raws.next();
  async function* batches(): Batches {
    for (; !next.done; next = await raws.next())
      yield next.value.map((raw) => readers.map((read) => read(raw)));
  }

  const writers = { csv, jsonl: jsonLines, xlsx: workbook.bind(null, table.className) };
  const chunks = writers[format](columns, batches());
  const release = async (): Promise<void> => {
    stop.abort();
    await raws.return?.();
  };
  // A response whose reader has already gone is never read, nor cancelled.
  signal?.addEventListener('abort', () => void release(), { once: true });
  if (signal?.aborted) await release();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      try {
        const chunk = await chunks.next();
        // Rows that were cut off must not look like the last ones.
        if (signal?.aborted) throw new AppError('cancelled', 'The export was abandoned.');
        if (chunk.done) controller.close();
        else controller.enqueue(chunk.value);
      } catch (error) {
        await release();
        throw error;
      }
    },
    cancel: release,
  });
  return { fileName: `${qualifiedName(table)}.${format}`, mediaType: exportMediaTypes[format], body };
}
