import { setImmediate } from 'node:timers/promises';
import type { Table } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';
import { formatBytes } from '@/lib/format';
import { decodeText } from './decode-text';
import { delimitedRows } from './delimited';
import { findHeader, rowsSearchedForHeader } from './header';
import type { Sheet, SheetRow } from './sheet';
import { delimiters, mostBytes, type Delimiter, type ImportOptions } from './types';
import { openWorksheet } from './xlsx/open-worksheet';

const rowsPerBatch = 5000;

/** Tells the kind of file by its contents: names and media types are often wrong. */
export async function openSheet(bytes: Buffer, table: Table, options: ImportOptions): Promise<Sheet> {
  if (bytes.length > mostBytes)
    throw new AppError('too_large', `The file is over the limit of ${formatBytes(mostBytes)}.`);
  const start = bytes.subarray(0, 4).toString('hex');
  if (start === '504b0304') return openWorksheet(bytes, table, options);
  if (start === 'd0cf11e0')
    throw new AppError(
      'unsupported',
      'This is an old .xls workbook, or one with a password. Save it as .xlsx without a password, or as CSV.',
    );
  return openText(bytes, table, options);
}

function openText(bytes: Buffer, table: Table, options: ImportOptions): Sheet {
  const { text: whole, encoding, question, note } = decodeText(bytes, options.encoding);
  // Excel's own way to name the delimiter, and the mark with which DOS ends a file.
  const declared = /^"?sep=(.)"?(\r\n?|\n)/i.exec(whole);
  const text = whole.slice(declared?.[0].length, whole.endsWith('\x1a') ? -1 : undefined);
  const names = Object.keys(delimiters) as Delimiter[];
  const delimiter =
    options.delimiter ??
    names.find((name) => delimiters[name] === declared?.[1]) ??
    likeliestDelimiter(text, table, names);
  return {
    source: { format: 'text', encoding, delimiter },
    questions: question ? [question] : [],
    notes: note ? [note] : [],
    async *batches() {
      let batch: SheetRow[] = [];
      for (const row of delimitedRows(text, delimiters[delimiter])) {
        if (batch.push(row) < rowsPerBatch) continue;
        yield batch;
        batch = [];
        // Other people's requests get their turn.
        await setImmediate();
      }
      if (batch.length > 0) yield batch;
    },
  };
}

/** The one that shows most of the table's attributes in a header; failing that, the one that splits the rows alike. */
function likeliestDelimiter(text: string, table: Table, names: Delimiter[]): Delimiter {
  const scores = names.map((name) => {
    const rows: SheetRow[] = [];
    try {
      for (const row of delimitedRows(text.slice(0, 2 ** 18), delimiters[name]))
        if (rows.push(row) === rowsSearchedForHeader) break;
    } catch {
      // The rows so far will do. A fault of the file shows again when it is read.
    }
    const { row, matches } = findHeader(table, rows);
    const width = row?.cells.length ?? 0;
    const alike = width > 1 ? rows.filter(({ cells }) => cells.length === width).length : 0;
    return matches * 1000 + alike;
  });
  return names[scores.indexOf(Math.max(...scores))]!;
}
