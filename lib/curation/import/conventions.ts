import type { Attribute } from '@/lib/catalog/types';
import { orderShown, readDate, spellingOf } from './dates';
import { markShown, readNumber } from './numbers';
import type { Cell } from './sheet';
import type { DateOrder, DecimalMark, ImportOptions, Question, Source } from './types';

interface Example {
  row: number;
  text: string;
}

/** The first cell of a column to show each way of writing. */
export interface Evidence {
  attribute: Attribute;
  shown: Map<DateOrder | DecimalMark | 'either' | 'either-comma' | 'short' | 'serial', Example>;
}

/** How to read those cells of a column that could be read in two ways. */
export interface Convention {
  order?: DateOrder;
  mark?: DecimalMark;
}

export const isNumeric = ({ type: { kind } }: Attribute) =>
  kind === 'integer' || kind === 'float' || kind === 'decimal';
export const holdsText = ({ type: { kind } }: Attribute) =>
  kind === 'string' || kind === 'enum' || kind === 'other';
export const isDated = ({ type: { kind } }: Attribute) => kind === 'date' || kind === 'datetime';
export const isIsoDate = (text: string) => /^\d{4}-\d\d-\d\d(?: \d\d:\d\d:\d\d(?:\.\d+)?)?$/.test(text);

/** `24-03-25` is ISO's order with a short year as often as it is the 24th. */
const mayBeginWithYear = /^\d\d-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])(?!\d)/;

export function weigh({ attribute, shown }: Evidence, cell: Cell | undefined, row: number): void {
  if (typeof cell === 'object' && cell.kind === 'date' && !shown.has('serial'))
    shown.set('serial', { row, text: '' });
  const text = typeof cell === 'object' ? cell.kind === 'exact' && cell.text.trim() : cell;
  if (!text) return;
  let sign;
  if (isNumeric(attribute)) {
    sign = markShown(text);
    if (sign === 'either' && text.includes(',')) sign = 'either-comma' as const;
  } else {
    const spelling = isIsoDate(text) ? undefined : spellingOf(text);
    sign = spelling && (mayBeginWithYear.test(text) ? ('short' as const) : orderShown(spelling));
  }
  if (sign && !shown.has(sign)) shown.set(sign, { row, text });
}

/** The one of two ways that the columns show, if they show just one. */
function onlyShown<Way extends DateOrder | DecimalMark>(
  columns: readonly Evidence[],
  ways: Way[],
): Way | undefined {
  const seen = ways.filter((way) => columns.some(({ shown }) => shown.has(way)));
  return seen.length === 1 ? seen[0] : undefined;
}

const longDate = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
const place = ({ attribute }: Evidence, { row, text }: Example) =>
  `“${text}” (row ${row}, ${attribute.name})`;

function settleOrder(column: Evidence, all: readonly Evidence[]): Convention | Question {
  const { shown } = column;
  const order = onlyShown([column], ['dmy', 'mdy']) ?? onlyShown(all, ['dmy', 'mdy']);
  const [dayFirst, monthFirst, short] = [shown.get('dmy'), shown.get('mdy'), shown.get('short')];
  const open = short ?? shown.get('either');
  if (!short && (order || !(open || dayFirst))) return { order };
  const reading = (way: DateOrder) => {
    const date = new Date(open ? readDate(spellingOf(open.text)!, way).text.slice(0, 10) : NaN);
    return Number.isNaN(date.getTime()) ? '' : `: ${longDate.format(date)}`;
  };
  return {
    option: 'dateOrder',
    message:
      dayFirst && monthFirst
        ? `The date ${place(column, dayFirst)} has the day first, and ${place(column, monthFirst)} the month. Which is right?`
        : `The date ${place(column, open!)} is ambiguous. Does ${short ? 'the year, the day' : 'the day'} or the month come first?`,
    choices: [
      ...(short ? [{ value: 'ymd', label: `Year first${reading('ymd')}` }] : []),
      { value: 'dmy', label: `Day first${reading('dmy')}` },
      { value: 'mdy', label: `Month first${reading('mdy')}` },
    ],
  };
}

function settleMark(
  column: Evidence,
  all: readonly Evidence[],
  { delimiter }: Source,
): Convention | Question {
  const [withPoint, withComma] = [column.shown.get('either'), column.shown.get('either-comma')];
  const open = withComma ?? withPoint;
  const own = onlyShown([column], ['point', 'comma']);
  if (!open || own) return { mark: own };

  const isWhole = column.attribute.type.kind === 'integer';
  const usual =
    delimiter === 'semicolon' ? 'comma' : delimiter === 'comma' || !withComma ? 'point' : undefined;
  const isMixed = all.some(({ shown }) => shown.has('point')) && all.some(({ shown }) => shown.has('comma'));
  const mark = isMixed ? undefined : (onlyShown(all, ['point', 'comma']) ?? usual);
  // Only the column itself, or a type without decimals, can vouch for a reading that is a thousand times larger.
  const isThousands = mark === 'point' ? withComma : withPoint;
  if (mark && (isWhole || !isThousands)) return { mark };
  return {
    option: 'decimal',
    message: `The number ${place(column, open)} is ambiguous. Is the decimal mark of this file a point or a comma?`,
    choices: (['point', 'comma'] as const).map((value) => ({
      value,
      label: `A decimal ${value}: ${readNumber(open.text, value)}`,
    })),
  };
}

/** Goes by the person's answer, then the column, then the rest of the file, and asks where none of them tells. */
export function settleConventions(columns: readonly Evidence[], source: Source, options: ImportOptions) {
  const conventions = new Map<string, Convention>();
  const questions = new Map<string, Question>();
  const notes: string[] = [];
  for (const column of columns) {
    const { attribute, shown } = column;
    const settled = isNumeric(attribute)
      ? options.decimal
        ? { mark: options.decimal }
        : settleMark(column, columns, source)
      : options.dateOrder
        ? { order: options.dateOrder }
        : settleOrder(column, columns);
    if ('option' in settled) {
      if (!questions.has(settled.option)) questions.set(settled.option, settled);
      continue;
    }
    conventions.set(attribute.name, settled);
    const open = shown.get('either-comma') ?? shown.get('either');
    if (open && settled.order)
      notes.push(
        `${place(column, open)} was read as ${readDate(spellingOf(open.text)!, settled.order).text}.`,
      );
    if (open && settled.mark && readNumber(open.text, settled.mark) !== open.text)
      notes.push(`${place(column, open)} was read as ${readNumber(open.text, settled.mark)}.`);
    if (shown.has('serial') && (shown.has('dmy') || shown.has('mdy')))
      notes.push(
        `Some cells of ${attribute.name} are dates and some are text. Check that the spreadsheet did not swap day and month in the dates.`,
      );
  }
  return { conventions, questions: [...questions.values()], notes };
}
