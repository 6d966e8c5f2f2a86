import { AppError } from '@/lib/errors';
import { dateOfSerial } from './dates';
import type { Question, Source } from './types';

/** Plain text is trimmed, and blank when nothing is left. */
export type Cell =
  | string
  /** Text whose spaces count, and which may be empty: a quoted field, or a cell of our own workbook. */
  | { kind: 'exact'; text: string }
  /** `digits` is the width of a format such as `0000`. */
  | { kind: 'number'; text: string; digits?: number; from1904: boolean }
  | { kind: 'date'; serial: number; isTime: boolean; from1904: boolean }
  /** A cell that has no value to give. `reason` continues a sentence that begins with the cell. */
  | { kind: 'error'; text: string; reason: string };

export interface SheetRow {
  /** As a spreadsheet numbers it. */
  number: number;
  /** May have holes. */
  cells: (Cell | undefined)[];
}

export interface Sheet {
  source: Source;
  questions: Question[];
  notes: string[];
  /** The rows in which anything is written, if only `""`. May be read more than once. */
  batches(): AsyncIterable<SheetRow[]>;
}

export const mostColumns = 16_384;
/** Blank rows included. */
export const mostLines = 2_100_000;

export function tooManyRows(): AppError {
  return new AppError(
    'too_large',
    'The file has more than a million rows. Split it, and import the parts in turn.',
  );
}

export function cellText(cell: Cell | undefined): string {
  if (cell === undefined || typeof cell === 'string') return cell ?? '';
  if (cell.kind === 'date')
    return dateOfSerial(cell.serial, cell.from1904, cell.isTime ? 'time' : 'shortest') ?? String(cell.serial);
  return cell.text;
}

export function isBlankCell(cell: Cell | undefined): boolean {
  return (
    cell === undefined ||
    cell === '' ||
    (typeof cell === 'object' && cell.kind === 'exact' && cell.text.trim() === '')
  );
}
