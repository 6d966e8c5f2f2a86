import type { Table } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';
import { plural } from '@/lib/format';
import { findHeader, rowsSearchedForHeader } from '../header';
import type { Sheet, SheetRow } from '../sheet';
import type { ImportOptions, Question } from '../types';
import { damagedWorkbook, openArchive } from './archive';
import { readWorkbook } from './workbook';
import { worksheetRows, type Layout } from './worksheet-rows';

const rowsPerBatch = 5000;
/** A sheet up to this size is parsed once and kept; a larger one again for each pass. */
const largestKeptBytes = 64 * 2 ** 20;

/** Opens the chosen sheet of a workbook, or the one whose header fits the table best. */
export async function openWorksheet(bytes: Buffer, table: Table, options: ImportOptions): Promise<Sheet> {
  const archive = await openArchive(bytes);
  const workbook = await readWorkbook(archive);
  const names = workbook.sheets.map(({ name }) => name);
  const candidates = workbook.sheets.filter(({ name, isHidden }) =>
    options.sheet === undefined ? !isHidden : name === options.sheet,
  );
  if (candidates.length === 0)
    throw new AppError('bad_request', `Choose a sheet of the workbook: ${names.join(', ')}.`);

  const scores = new Map<(typeof candidates)[number], number>();
  for (const candidate of candidates.length > 1 ? candidates : []) {
    for await (const rows of worksheetRows(archive, workbook, candidate.path, rowsSearchedForHeader, {
      hiddenRows: 0,
    })) {
      if (rows.length > 1) scores.set(candidate, findHeader(table, rows).matches);
      break;
    }
  }
  const best = candidates.filter((candidate) => scores.get(candidate) === Math.max(...scores.values()));
  const { name, path } = best[0] ?? candidates[0]!;
  const size = archive.sizeOf(path);
  if (size === undefined) throw damagedWorkbook(`the sheet ${name} is missing`);
  const question: Question = {
    option: 'sheet',
    message: `${best.length} sheets of the workbook fit ${table.className} equally well. Which is to be imported?`,
    choices: best.map((sheet) => ({ value: sheet.name, label: sheet.name })),
  };

  const notes = scores.size > 1 && best.length === 1 ? [`Only the sheet ${name} is imported.`] : [];
  let kept: SheetRow[][] | undefined;
  let isNoted = false;
  return {
    source: { format: 'xlsx', sheet: name, sheets: names },
    questions: best.length > 1 ? [question] : [],
    notes,
    async *batches() {
      if (kept) return yield* kept;
      const read: SheetRow[][] | undefined = size <= largestKeptBytes ? [] : undefined;
      const layout: Layout = { hiddenRows: 0 };
      for await (const batch of worksheetRows(archive, workbook, path, rowsPerBatch, layout)) {
        read?.push(batch);
        yield batch;
      }
      kept = read;
      if (isNoted) return;
      isNoted = true;
      if (layout.hiddenRows > 0)
        notes.push(`The sheet has ${plural(layout.hiddenRows, 'hidden row')}. Hidden rows are imported too.`);
      if (layout.merged)
        notes.push(
          `The sheet has merged cells, such as ${layout.merged.range}. Only the first of them has a value; the others are blank.`,
        );
    },
  };
}
