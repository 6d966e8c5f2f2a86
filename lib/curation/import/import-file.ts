import type { Context } from '@/lib/catalog/context';
import { descendants } from '@/lib/catalog/graph';
import { isAutoPopulated } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import type { Queryable } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { withHistory, type Recorder } from '../history/record';
import { rowDescriber, type NewRow } from '../insert/new-row';
import { counterOf } from '../insert/statements';
import { assertMayWrite } from '../permissions';
import { mostProblems, type Problem } from '../problems';
import { createBatchWriter } from './batch-writer';
import { openSheet } from './open-sheet';
import { createRowReader, type RowReader } from './row-reader';
import { cellText, type SheetRow } from './sheet';
import { surveySheet } from './survey';
import {
  isImportable,
  longestCellShown,
  rowsPreviewed,
  type ImportOptions,
  type ImportProgress,
  type ImportReport,
  type PreviewRow,
} from './types';

export interface ImportControl {
  signal?: AbortSignal;
  onProgress?: (progress: ImportProgress) => void;
}

class RollBack extends Error {}

/** Imports all of a file or nothing. What stands in the way is in the report: see `isImportable`. */
export async function importFile(
  context: Context,
  table: Table,
  bytes: Buffer,
  options: ImportOptions = {},
  { signal, onProgress }: ImportControl = {},
): Promise<ImportReport> {
  const rule = options.duplicates ?? 'refuse';
  assertMayWrite(context, table, 'insert');
  if (rule === 'update') assertMayWrite(context, table, 'update');
  const progress = (stage: ImportProgress['stage'], done: number, total: number | null) => {
    if (signal?.aborted) throw new AppError('cancelled', 'The import was stopped, and nothing was saved.');
    onProgress?.({ stage, done, total });
  };

  const sheet = await openSheet(bytes, table, options);
  const survey = await surveySheet(sheet, table, options, (rows) => progress('reading', rows, null));
  const reader = createRowReader(table, sheet.source, survey, options);
  const { rows, headerRow, columns, missing, questions } = survey;
  const report: ImportReport = {
    inserted: 0,
    updated: 0,
    skipped: 0,
    rows,
    source: sheet.source,
    headerRow,
    columns,
    missing,
    questions,
    problems: [],
    preview: [],
    differences: [],
    digest: '',
    notes: [],
  };
  const preview = previewer(table, report, options);

  async function writeAll(transaction: Queryable, record?: Recorder): Promise<void> {
    const writer = createBatchWriter({ context, transaction, table }, reader, rule, record);
    const { problems } = report;
    let done = 0;
    for await (const batch of survey.batches()) {
      progress(record && problems.length === 0 ? 'saving' : 'checking', done, rows);
      const read: NewRow[] = [];
      for (const row of batch) if (problems.length < mostProblems) read.push(reader.read(row, problems));
      await writer.write(read, problems);
      report.problems = problems.sort((a, b) => a.row - b.row).slice(0, mostProblems);
      preview(batch, read, report.problems);
      done += batch.length;
      if (problems.length >= mostProblems) break;
    }
    Object.assign(report, writer.finish());
    if (!record || problems.length > 0) throw new RollBack();
    if (options.expect !== undefined && options.expect !== report.digest)
      throw new AppError(
        'conflict',
        'Nothing was saved. Stored rows have changed since the preview: look at the differences again.',
      );
    progress('saving', rows, rows);
  }

  if (isImportable(report)) {
    assertComparable(table, reader, options);
    const details = { format: sheet.source.format, duplicates: rule };
    await (
      options.dryRun
        ? context.db.transaction(writeAll, { signal, timeoutMs: 0 })
        : withHistory(context, { action: 'import', details, signal }, writeAll)
    ).catch((error: unknown) => {
      if (!(error instanceof RollBack)) throw error;
    });
  } else {
    for await (const batch of survey.batches()) {
      const first = batch.slice(0, rowsPreviewed);
      preview(
        first,
        first.map((row) => reader.read(row, [])),
        [],
      );
      break;
    }
  }
  report.notes = [
    ...survey.notes,
    ...reader.notes(),
    ...(rule === 'refuse' ? [] : newKeysNote(table, reader)),
    ...(report.updated > 0 ? staleResultsNote(context, table) : []),
  ];
  return report;
}

function assertComparable(table: Table, reader: RowReader, { duplicates = 'refuse' }: ImportOptions): void {
  if (duplicates === 'refuse') return;
  if (table.primaryKey.length === 0 || !table.can.select)
    throw new AppError(
      'bad_request',
      `Stored rows of ${table.className} cannot be looked up by their key, so duplicates can only be refused.`,
    );
  const blob = reader.given.find(({ type }) => type.kind === 'blob');
  if (blob && duplicates !== 'skip')
    throw new AppError(
      'bad_request',
      `${blob.name} is a blob, and is not compared with what is stored. Ignore its column, or refuse or skip duplicates.`,
    );
}

function previewer(table: Table, report: ImportReport, { corrections }: ImportOptions) {
  const describe = rowDescriber(table);
  let seen = 0;
  return (batch: readonly SheetRow[], read: readonly NewRow[], problems: readonly Problem[]): void => {
    const faulty = new Set(problems.map(({ row }) => row));
    read.forEach((row, at) => {
      if (seen++ >= rowsPreviewed && !faulty.has(row.number) && !corrections?.[row.number]) return;
      const cells = Array.from(batch[at]!.cells.slice(0, 500), (cell) =>
        cellText(cell).slice(0, longestCellShown),
      );
      report.preview.push({ row: row.number, cells, values: describe(row) } satisfies PreviewRow);
    });
  };
}

function newKeysNote(table: Table, { given }: RowReader): string[] {
  const counter = counterOf(table);
  return counter?.inKey && !given.includes(counter)
    ? [`The file has no column for ${counter.name}, so every row counts as new and gets a new number.`]
    : [];
}

function staleResultsNote({ catalog }: Context, table: Table): string[] {
  const computed = [...descendants(catalog, [table.id])]
    .flatMap((id) => catalog.tables[id] ?? [])
    .filter(isAutoPopulated);
  if (computed.length === 0) return [];
  const names = computed
    .slice(0, 5)
    .map(({ className }) => className)
    .join(', ');
  return [
    `Results that were computed from the old values stay as they are, in ${names}${computed.length > 5 ? ' and others' : ''}.`,
  ];
}
