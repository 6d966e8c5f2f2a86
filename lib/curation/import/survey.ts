import { getAttribute } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';
import { plural } from '@/lib/format';
import { isRequired, writableAttributes } from '../insert/new-row';
import {
  holdsText,
  isDated,
  isNumeric,
  settleConventions,
  weigh,
  type Convention,
  type Evidence,
} from './conventions';
import { findHeader, mapColumns } from './header';
import { cellText, isBlankCell, tooManyRows, type Sheet, type SheetRow } from './sheet';
import { mostRows, type ImportColumn, type ImportOptions, type Question } from './types';

/** What a first pass over the whole file tells, before any row is judged. */
export interface Survey {
  headerRow: number;
  /** Cells beyond this many belong to no column. */
  width: number;
  columns: ImportColumn[];
  missing: string[];
  rows: number;
  quotesAll: boolean;
  conventions: Map<string, Convention>;
  questions: Question[];
  notes: string[];
  /** The rows of data, with the person's corrections. */
  batches(): AsyncIterable<SheetRow[]>;
}

const summaryWord = /^((grand |sub)?totals?|sum|average|mean):?$/i;

async function headerOf(
  sheet: Sheet,
  table: Table,
  { headerRow }: ImportOptions,
): Promise<SheetRow | undefined> {
  for await (const rows of sheet.batches()) {
    if (headerRow === 0) return undefined;
    const header =
      headerRow === undefined ? findHeader(table, rows).row : rows.find(({ number }) => number === headerRow);
    if (header) return header;
    throw new AppError('bad_request', `Row ${headerRow} is blank or too far down to be the header.`);
  }
  throw new AppError('bad_request', 'The file is empty.');
}

function corrected(row: SheetRow, corrections: Record<string, string> | undefined): SheetRow {
  if (!corrections) return row;
  const cells = [...row.cells];
  for (const [position, text] of Object.entries(corrections)) cells[Number(position) - 1] = text.trim();
  return { number: row.number, cells };
}

export async function surveySheet(
  sheet: Sheet,
  table: Table,
  options: ImportOptions,
  onProgress: (rows: number) => void,
): Promise<Survey> {
  const header = await headerOf(sheet, table, options);
  const headerRow = header?.number ?? 0;
  const headers = Array.from(header?.cells ?? writableAttributes(table).map(() => ''), (cell) =>
    cellText(cell).trim(),
  );
  const isText = sheet.source.format === 'text';
  const quotesAll =
    isText &&
    header !== undefined &&
    header.cells.every((cell) => typeof cell === 'object') &&
    headers.some((text) => /^\w+$/.test(text));
  const mapped = mapColumns(table, headers, options).flatMap(({ position, attribute }) =>
    attribute === null ? [] : [{ at: position - 1, attribute: getAttribute(table, attribute) }],
  );
  // The empty string is a good key, and our export writes it as "".
  const textKeys = quotesAll ? [] : mapped.filter(({ attribute }) => attribute.inKey && holdsText(attribute));
  const isBlank = ({ cells }: SheetRow) => cells.every(isBlankCell) && !textKeys.some(({ at }) => cells[at]);
  const skipped = new Set(options.skipRows);
  const passedOver = { above: 0, repeated: 0 };
  // Files that were joined end to end. With one column, such a row may well be data.
  const repeatsHeader = ({ cells }: SheetRow) =>
    header !== undefined &&
    headers.length > 1 &&
    headers.every((text, at) => cellText(cells[at]).trim() === text);

  async function* batches(): AsyncIterable<SheetRow[]> {
    Object.assign(passedOver, { above: 0, repeated: 0 });
    for await (const rows of sheet.batches()) {
      const data: SheetRow[] = [];
      for (const row of rows) {
        if (isBlank(row)) continue;
        if (row.number < headerRow) passedOver.above++;
        else if (row.number === headerRow || skipped.has(row.number)) continue;
        else if (repeatsHeader(row)) passedOver.repeated++;
        else data.push(corrected(row, options.corrections?.[row.number]));
      }
      yield data;
    }
  }

  const evidence = mapped
    .filter(({ attribute }) => isNumeric(attribute) || isDated(attribute))
    .map(({ at, attribute }): { at: number; column: Evidence } => ({
      at,
      column: { attribute, shown: new Map() },
    }));
  const filled = new Set<number>();
  let rows = 0;
  let firstShort: number | undefined;
  let last: SheetRow | undefined;
  const named = headers.findLastIndex(Boolean) + 1;
  for await (const batch of batches()) {
    if ((rows += batch.length) > mostRows) throw tooManyRows();
    for (const { number, cells } of batch) {
      for (const { at, column } of evidence) weigh(column, cells[at], number);
      cells.forEach((cell, at) => void (headers[at] || isBlankCell(cell) || filled.add(at)));
      if (cells.length < named) firstShort ??= number;
    }
    last = batch.at(-1) ?? last;
    onProgress(rows);
  }

  // In text, a cell beyond the header is a sign of a delimiter that should have been quoted, not of a column.
  const lastFilled = Math.max(0, ...[...filled].map((at) => at + 1));
  const width = header ? Math.max(headers.length, isText ? 0 : lastFilled) : lastFilled;
  const columns = mapColumns(
    table,
    Array.from({ length: width }, (_, at) => headers[at] ?? ''),
    options,
  ).filter(
    ({ position, header, attribute }) => header !== '' || filled.has(position - 1) || attribute !== null,
  );
  // To find a stored row, its key is enough. A new row that lacks a value is refused by itself.
  const findsStored = options.duplicates === 'update';
  const missing = table.attributes
    .filter((attribute) => isRequired(attribute) && (attribute.inKey || !findsStored))
    .filter(({ name }) => !columns.some(({ attribute }) => attribute === name))
    .filter(({ name }) => !Object.hasOwn(options.values ?? {}, name))
    .map(({ name }) => name);

  const settled = settleConventions(
    evidence.map(({ column }) => column),
    sheet.source,
    options,
  );
  const notes = [
    ...sheet.notes,
    passedOver.above > 0 && `The header is in row ${headerRow}. What stands above it is not imported.`,
    passedOver.repeated > 0 && `The header is repeated in ${plural(passedOver.repeated, 'row')}, left out.`,
    isText &&
      firstShort !== undefined &&
      `Row ${firstShort} has fewer cells than the header. Missing cells count as blank.`,
    last !== undefined &&
      summaryWord.test(cellText(last.cells.find(Boolean))) &&
      `Row ${last.number} looks like a summary of the others. Leave it out unless it is data.`,
    ...settled.notes,
  ].filter((note) => note !== false);
  const questions = [...sheet.questions, ...settled.questions];
  return {
    headerRow,
    width,
    columns,
    missing,
    rows,
    quotesAll,
    conventions: settled.conventions,
    questions,
    notes,
    batches,
  };
}
