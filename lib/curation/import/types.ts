import type { RowKey, Scalar, Value } from '@/lib/values/types';
import type { Problem } from '../problems';

export const mostBytes = 100 * 2 ** 20;
export const mostRows = 1_000_000;
/** Beyond these, a preview has only rows with problems or corrections. */
export const rowsPreviewed = 500;
/** A preview cuts a cell off here. */
export const longestCellShown = 10_000;

export const duplicateRules = ['refuse', 'skip', 'skip-identical', 'update'] as const;
export const dateOrders = ['dmy', 'mdy', 'ymd'] as const;
export const decimalMarks = ['point', 'comma'] as const;
export const delimiters = { comma: ',', semicolon: ';', tab: '\t', bar: '|' } as const;

export const encodings = {
  'utf-8': 'Unicode (UTF-8)',
  'utf-16le': 'Unicode (UTF-16 LE)',
  'utf-16be': 'Unicode (UTF-16 BE)',
  'utf-32le': 'Unicode (UTF-32 LE)',
  'utf-32be': 'Unicode (UTF-32 BE)',
  'windows-1252': 'Western (Windows)',
  macintosh: 'Western (Mac)',
  cp850: 'Western (DOS)',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  shift_jis: 'Japanese',
  gb18030: 'Chinese, simplified',
  big5: 'Chinese, traditional',
  'euc-kr': 'Korean',
} as const;

export type DuplicateRule = (typeof duplicateRules)[number];
export type DateOrder = (typeof dateOrders)[number];
export type DecimalMark = (typeof decimalMarks)[number];
export type Delimiter = keyof typeof delimiters;
export type Encoding = keyof typeof encodings;

/** Whatever is left out is worked out from the file, or asked. */
export interface ImportOptions {
  dryRun?: boolean;
  duplicates?: DuplicateRule;
  ignoreExtra?: boolean;
  /** A blank cell is the empty string, where a text attribute needs a value. */
  blankAsEmpty?: boolean;
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  encoding?: Encoding;
  delimiter?: Delimiter;
  sheet?: string;
  /** 0 when there is no header. */
  headerRow?: number;
  /** The attribute for a column, which is named by its header or as `#3`. Null ignores the column. */
  columns?: Record<string, string | null>;
  /** What every row gets, for attributes that have no column. */
  values?: Record<string, Scalar>;
  /** Text in place of cells, by row and then by column, both counted from 1. */
  corrections?: Record<string, Record<string, string>>;
  skipRows?: number[];
  /** The `digest` of the preview. If the differences are others by now, nothing is written. */
  expect?: string;
}

/** Something that the file does not tell. The answer is the value of an option. */
export interface Question {
  option: 'dateOrder' | 'decimal' | 'encoding' | 'sheet';
  message: string;
  choices: { value: string; label: string }[];
}

export interface Source {
  format: 'text' | 'xlsx';
  encoding?: Encoding;
  delimiter?: Delimiter;
  sheet?: string;
  sheets?: string[];
}

export interface ImportColumn {
  /** Counted from 1. */
  position: number;
  header: string;
  attribute: string | null;
  /** Left out on the person's word. A column with neither this nor an attribute stops the import. */
  ignored: boolean;
  suggestion?: string;
}

export interface PreviewRow {
  row: number;
  /** As in the file, from its first column on. */
  cells: string[];
  /** As they would be stored, by attribute. */
  values: Record<string, Value | undefined>;
}

export interface Difference {
  row: number;
  key: RowKey;
  changes: { attribute: string; stored: Value; given: Value }[];
}

/** The counts of a dry run are those that the import would have. With a question or a problem, nothing is written. */
export interface ImportReport {
  inserted: number;
  updated: number;
  skipped: number;
  /** Rows of data in the file. */
  rows: number;
  source: Source;
  headerRow: number;
  columns: ImportColumn[];
  /** Attributes that need a column and have none. */
  missing: string[];
  questions: Question[];
  problems: Problem[];
  /** The first rows, and those with problems or corrections. */
  preview: PreviewRow[];
  /** The first of the rows that are updated. */
  differences: Difference[];
  digest: string;
  /** How the file was read, where that was not plain. */
  notes: string[];
}

export interface ImportProgress {
  stage: 'reading' | 'checking' | 'saving';
  done: number;
  /** Null while the file is first read. */
  total: number | null;
}

export function isImportable({ columns, missing, questions, problems }: ImportReport): boolean {
  const isSettled = ({ attribute, ignored }: ImportColumn) => attribute !== null || ignored;
  return missing.length + questions.length + problems.length === 0 && columns.every(isSettled);
}

/** `A` for 1, `AA` for 27 */
export function columnLetter(position: number): string {
  const before = Math.floor((position - 1) / 26);
  return (before > 0 ? columnLetter(before) : '') + String.fromCharCode(65 + ((position - 1) % 26));
}
