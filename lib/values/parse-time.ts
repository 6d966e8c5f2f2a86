import type { Attribute } from '@/lib/catalog/types';
import { quoted, refusal, type Purpose } from './refusal';

const datePattern = String.raw`(\d{4})-(\d{1,2})-(\d{1,2})`;
const clockPattern = String.raw`(\d{1,3}):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?`;
const wholeDate = new RegExp(`^${datePattern}$`);
const wholeTime = new RegExp(`^(-?)${clockPattern}$`);
const wholeDatetime = new RegExp(`^${datePattern}(?:[ T]${clockPattern})?$`);

type Groups = (string | undefined)[];

const isOnPostgres = (attribute: Attribute): boolean => attribute.sqlType.endsWith('time zone');

function printDate(
  attribute: Attribute,
  [year = '', month = '', day = '']: Groups,
  purpose: Purpose,
): string {
  const text = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  // Rows written under a lax SQL mode hold dates such as 0000-00-00, and must stay reachable.
  if (purpose === 'compare' && Number(month) <= 12 && Number(month) * Number(day) === 0) return text;
  const date = new Date(`${text}T00:00:00Z`);
  if (Number.isNaN(date.getTime()) || !date.toISOString().startsWith(text) || Number(year) === 0) {
    throw refusal(attribute, `needs a real date, and there is no ${text}.`);
  }
  return text;
}

function printClock(attribute: Attribute, groups: Groups, precision: number, purpose: Purpose): string {
  const [hours = '0', minutes = '00', seconds = '00', digits = ''] = groups;
  const fraction = digits.replace(/0+$/, '');
  if (fraction.length > (purpose === 'write' ? precision : 6)) {
    const kept = precision === 0 ? 'whole seconds' : `${precision} decimal places of a second`;
    throw refusal(attribute, `keeps ${kept}, so ${seconds}.${fraction} would be rounded.`);
  }
  // As each server prints it: MySQL with all the places that the type has, PostgreSQL without trailing zeros.
  const shown = isOnPostgres(attribute) ? fraction : fraction.padEnd(precision, '0');
  return `${String(Number(hours)).padStart(2, '0')}:${minutes}:${seconds}${shown && `.${shown}`}`;
}

export function parseDate(attribute: Attribute, text: string, purpose: Purpose): string {
  if (purpose === 'compare' && /^-?infinity$/.test(text)) return text;
  const match = wholeDate.exec(text);
  if (!match) throw refusal(attribute, `needs a date as YYYY-MM-DD, not ${quoted(text)}.`);
  return printDate(attribute, match.slice(1), purpose);
}

export function parseTime(attribute: Attribute, precision: number, text: string, purpose: Purpose): string {
  const match = wholeTime.exec(text);
  if (!match) throw refusal(attribute, `needs a time as HH:MM:SS, not ${quoted(text)}.`);
  const clock = printClock(attribute, match.slice(2), precision, purpose);
  const negative = match[1] === '-' && /[1-9]/.test(clock);
  if (isOnPostgres(attribute) && (negative || clock.padStart(8, '0') > '24:00:00' || Number(match[2]) > 24)) {
    throw refusal(attribute, `must be between 00:00:00 and 24:00:00, not ${text}.`);
  }
  if (Number(match[2]) > 838)
    throw refusal(attribute, `must be between -838:59:59 and 838:59:59, not ${text}.`);
  return negative ? `-${clock}` : clock;
}

export function parseDatetime(
  attribute: Attribute,
  precision: number,
  text: string,
  purpose: Purpose,
): string {
  if (purpose === 'compare' && isOnPostgres(attribute) && /^-?infinity$/.test(text)) return text;
  const match = wholeDatetime.exec(text);
  if (!match || Number(match[4] ?? 0) > 23) {
    const zone = /:\d\d(\.\d+)? ?(Z|[+-]\d\d:?\d\d)$/.test(text) ? ' without a time zone' : '';
    throw refusal(attribute, `needs a date and time as YYYY-MM-DD HH:MM:SS${zone}, not ${quoted(text)}.`);
  }
  return `${printDate(attribute, match.slice(1, 4), purpose)} ${printClock(attribute, match.slice(4), precision, purpose)}`;
}
