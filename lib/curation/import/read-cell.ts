import type { Attribute } from '@/lib/catalog/types';
import { withoutFormulaGuard } from '@/lib/values/csv-cell';
import { quoted, refusal } from '@/lib/values/refusal';
import { isRequired } from '../insert/new-row';
import { holdsText, isDated, isIsoDate, isNumeric, type Convention } from './conventions';
import { dateOfSerial, orderShown, readClock, readDate, spellingOf } from './dates';
import { markShown, readNumber } from './numbers';
import { cellText, type Cell } from './sheet';

export interface Reading {
  attribute: Attribute;
  convention: Convention;
  isText: boolean;
  /** Every text field is quoted, so quotes say nothing, and a bare NA is R's missing value. */
  quotesAll: boolean;
  blankAsEmpty: boolean;
  /** Tells the person of a liberty taken. Only the first of each kind is kept. */
  note(kind: string, text: () => string): void;
}

const missingWord = /^(null|na|n\/a|none|nan|nat|<na>|\\N)$/i;

/** What a cell gives for its attribute, ready for `setValue`. Undefined leaves it to the default. */
export function readCell(cell: Cell | undefined, reading: Reading): unknown {
  const { attribute, quotesAll } = reading;
  if (typeof cell === 'object') {
    if (cell.kind === 'error') throw refusal(attribute, `has no value: its cell ${cell.reason}.`);
    if (cell.kind === 'number') return readNumberCell(cell, reading);
    if (cell.kind === 'date') return readDateCell(cell, reading);
    if (
      holdsText(attribute) &&
      !quotesAll &&
      (cell.text !== '' || attribute.type.kind !== 'enum' || attribute.type.options.includes(''))
    )
      return reading.isText ? withoutFormulaGuard(cell.text) : cell.text;
  }
  let text = cellText(cell).trim();
  // The way in which exports keep Excel from dropping leading zeros.
  if (text.startsWith('="') && reading.isText) text = /^="([^"]*)"$/.exec(text)?.[1] ?? text;
  if (text === '') return blankValue(reading);
  if (
    attribute.nullable &&
    text.length <= 4 &&
    missingWord.test(text) &&
    meansNull(text, typeof cell === 'string', reading)
  ) {
    reading.note('null', () => `${quoted(text)} in ${attribute.name} was read as NULL.`);
    return null;
  }
  if (holdsText(attribute)) return reading.isText ? withoutFormulaGuard(text) : text;
  if (isNumeric(attribute)) return readNumberText(text, reading);
  if (isDated(attribute)) return readDateText(text, reading);
  if (attribute.type.kind === 'blob') return { json: text };
  return attribute.type.kind === 'time' ? readClock(text) : text;
}

function blankValue({ attribute, blankAsEmpty }: Reading): unknown {
  if (attribute.nullable) return null;
  return blankAsEmpty && attribute.type.kind === 'string' && !attribute.inKey && isRequired(attribute)
    ? ''
    : undefined;
}

function meansNull(text: string, isBare: boolean, reading: Reading): boolean {
  const { type, sqlType, name } = reading.attribute;
  if (type.kind === 'json') return text !== 'null';
  if (type.kind === 'enum')
    return !type.options.some((option) => option.toLowerCase() === text.toLowerCase());
  if (type.kind === 'float') return !(/^nan$/i.test(text) && ['real', 'double precision'].includes(sqlType));
  if (type.kind !== 'string' || (reading.quotesAll && isBare)) return true;
  reading.note('word', () => `${quoted(text)} is kept as text in ${name}. For NULL, leave the cell blank.`);
  return false;
}

function readNumberText(text: string, { attribute, convention }: Reading): string {
  if (/^-?\d+$/.test(text)) return text;
  if (attribute.type.kind !== 'float' && /^-?\d([.,]\d{1,14})?E\+[1-9]\d$/.test(text))
    throw refusal(
      attribute,
      `got ${text}, a long number that a spreadsheet has shortened. Format the column as text, and enter it again.`,
    );
  const shown = markShown(text);
  const mark = shown === 'either' ? convention.mark : (shown ?? 'point');
  return (mark && text.length <= 400 && readNumber(text, mark)) || text;
}

function readDateText(text: string, reading: Reading, from1904 = false): string {
  const { attribute, convention, note } = reading;
  if (isIsoDate(text)) return withoutMidnight(text, attribute);
  if (/^[1-6]\d{4}([.,]\d+)?$/.test(text)) {
    const date = dateOfSerial(Number(text.replace(',', '.')), from1904, 'shortest')!;
    note('serial', () => `Numbers in ${attribute.name} were read as Excel’s dates: ${text} is ${date}.`);
    return date;
  }
  const spelling = spellingOf(text);
  if (!spelling) return text;
  const order =
    spelling.order ?? convention.order ?? (orderShown(spelling) === undefined ? 'dmy' : undefined);
  if (!order) return text;
  const date = readDate(spelling, order);
  if (date.hasShortYear)
    note(
      'year',
      () => `Years of two digits in ${attribute.name} were read as 1930 to 2029: ${text} is ${date.text}.`,
    );
  return withoutMidnight(date.text, attribute);
}

function withoutMidnight(text: string, { type }: Attribute): string {
  return type.kind === 'date' ? text.replace(/ 0?0:00(:00(\.0+)?)?$/, '') : text;
}

function readNumberCell(cell: Extract<Cell, { kind: 'number' }>, reading: Reading): unknown {
  const { attribute } = reading;
  const { type } = attribute;
  const value = Number(cell.text);
  if (isDated(attribute)) return readDateText(String(value), reading, cell.from1904);
  if (type.kind === 'time' && value >= 0 && value < 1) return dateOfSerial(value, false, 'time');
  if (type.kind === 'float' && type.scale === null) return String(value);
  // Excel keeps 15 digits of what is typed, and puts zeros in place of the rest.
  if (Math.abs(value) >= 1e15 && (!Number.isSafeInteger(value) || value % 10 === 0))
    throw refusal(
      attribute,
      `got ${cell.text} as a number, of which a spreadsheet keeps only 15 digits. Format the column as text, and enter it again.`,
    );
  // The sum 0.1 + 0.2 is stored as 0.30000000000000004, and shown and meant as 0.3.
  const fits = Number.isInteger(value) || (type.kind === 'decimal' && type.scale > 15);
  const text = String(fits ? value : Number(value.toPrecision(15)));
  if (type.kind === 'blob') return { json: text };
  return type.kind === 'string' && cell.digits && /^\d+$/.test(text) ? text.padStart(cell.digits, '0') : text;
}

function readDateCell(cell: Extract<Cell, { kind: 'date' }>, { attribute, note }: Reading): string {
  const { type, name } = attribute;
  const shown = cellText(cell);
  if (type.kind === 'string')
    note(
      'date',
      () =>
        `${name} holds text, and its cell is a date, stored as ${shown}. Check that the spreadsheet did not turn a code into a date.`,
    );
  if (isNumeric(attribute))
    throw refusal(attribute, `needs a number, and its cell is the date or time ${shown}.`);
  if (type.kind !== 'time' && type.kind !== 'datetime' && type.kind !== 'date') return shown;
  const isTime = type.kind === 'time' ? cell.isTime || cell.serial < 1 : cell.isTime && cell.serial < 61;
  return (
    dateOfSerial(
      cell.serial,
      cell.from1904,
      isTime ? 'time' : 'shortest',
      type.kind !== 'date' && type.precision > 3,
    ) ?? shown
  );
}
