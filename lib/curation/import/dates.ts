import type { DateOrder } from './types';

const dayMs = 86_400_000;
const two = (number: number | string) => String(number).padStart(2, '0');

/**
 * Excel counts days from 1900, in which it has a 29 February that never was, or from 1904. `shortest` leaves out
 * a time of midnight. Its own resolution is a millisecond, and anything finer is noise unless asked for.
 */
export function dateOfSerial(
  serial: number,
  from1904: boolean,
  form: 'time' | 'shortest',
  microseconds = false,
): string | undefined {
  if (!(Math.abs(serial) < 2_958_466)) return undefined;
  let days = Math.floor(Math.abs(serial));
  const exact = (Math.abs(serial) - days) * dayMs * 1000;
  const rounded = Math.round(exact / 1000) * 1000;
  let ticks = microseconds && Math.abs(exact - rounded) > 2 ? Math.round(exact) : rounded;
  if (ticks === dayMs * 1000) [days, ticks] = [days + 1, 0];
  const seconds = Math.floor(ticks / 1e6);
  const fraction =
    ticks % 1e6
      ? `.${String(ticks % 1e6)
          .padStart(6, '0')
          .replace(/0+$/, '')}`
      : '';
  const clock = (hours: number) =>
    `${two(hours + Math.floor(seconds / 3600))}:${two(Math.floor(seconds / 60) % 60)}:${two(seconds % 60)}${fraction}`;
  if (form === 'time') return (serial < 0 ? '-' : '') + clock(days * 24);
  if (serial < 0 || (!from1904 && (days === 0 || days === 60))) return undefined;
  const start = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const date = new Date(start + days * dayMs).toISOString().slice(0, 10);
  return ticks === 0 ? date : `${date} ${clock(0)}`;
}

let monthOfName: Map<string, number> | undefined;

function monthNamed(name: string): number | undefined {
  monthOfName ??= new Map([
    ['sept', 9],
    ['mrz', 3],
    ...['nl', 'pt', 'it', 'es', 'fr', 'de', 'en'].flatMap((language) =>
      (['short', 'long'] as const).flatMap((month) => {
        const names = new Intl.DateTimeFormat(language, { month, timeZone: 'UTC' });
        return Array.from({ length: 12 }, (_, at): [string, number] => [
          names.format(Date.UTC(2000, at)).toLowerCase().replace('.', ''),
          at + 1,
        ]);
      }),
    ),
  ]);
  return monthOfName.get(name.toLowerCase());
}

/** A time of day with AM or PM, or a decimal comma, in the plain form. Other text is left as it is. */
export function readClock(text: string): string {
  const [, hours, rest = ':00', half] = /^(\d{1,2})(:[\d:.,]+)?\s*([ap])\.?m\.?$/i.exec(text) ?? [];
  if (half === undefined || Number(hours) > 12 || Number(hours) === 0)
    return text.replace(/(?<=:\d\d:\d\d),/, '.');
  return two((Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0)) + rest.replace(',', '.');
}

export interface SpelledDate {
  /** In the order written, unless `order` is known. */
  numbers: [string, string, string];
  /** Known from a month's name, or from a year of four digits in front. */
  order?: DateOrder;
  clock: string;
}

/** Takes a date apart, in any of the ways in which people and spreadsheets write one. */
export function spellingOf(text: string): SpelledDate | undefined {
  if (text.length > 80) return undefined;
  const [, day = '', clock = ''] =
    /^(.*?)(?:(?:,?\s+(?:at\s+)?|T)(\d{1,2}(?::\d.*|\s*[ap]\.?m\.?)))?$/is.exec(text.normalize('NFKC'))!;
  const words = day
    .replace(/^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\b/i, '')
    .replace(/(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b|[年月日]/gi, ' ')
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1 $2 $3')
    .replace(/^(\d\d?)(\p{L}{3})(\d{4})$/u, '$1 $2 $3')
    .split(/[\s,./–-]+/)
    .filter(Boolean);
  if (words.length !== 3) return undefined;
  const named = words.findIndex((word) => !/^\d+$/.test(word));
  const numbers = words.map((word, at) =>
    at === named ? String(monthNamed(word)) : word,
  ) as SpelledDate['numbers'];
  const order = numbers[0].length === 4 ? 'ymd' : ([undefined, 'mdy', 'dmy'] as const)[named + 1];
  const shape = order === 'ymd' ? /^\d{4} \d\d? \d\d?$/ : /^\d\d? \d\d? (\d\d|\d{4})$/;
  return named < 2 && shape.test(numbers.join(' ')) ? { numbers, order, clock: readClock(clock) } : undefined;
}

/** What a date says about the order of its file; `either` when the two readings are both dates, and differ. */
export function orderShown({ numbers, order }: SpelledDate): DateOrder | 'either' | undefined {
  const [first, second] = numbers.map(Number) as [number, number];
  if (order || first === second || Math.min(first, second) > 12 || Math.max(first, second) > 31)
    return undefined;
  return first > 12 ? 'dmy' : second > 12 ? 'mdy' : 'either';
}

/** Two digits are a year from 1930 to 2029, as Excel reads them. */
export function readDate(
  { numbers, order, clock }: SpelledDate,
  assumed: DateOrder,
): { text: string; hasShortYear: boolean } {
  const [year, month, day] = [...'ymd'].map(
    (part) => numbers[(order ?? assumed).indexOf(part)]!,
  ) as SpelledDate['numbers'];
  const hasShortYear = year.length === 2;
  const century = hasShortYear ? (Number(year) < 30 ? '20' : '19') : '';
  return { text: `${century}${year}-${two(month)}-${two(day)}${clock && ` ${clock}`}`, hasShortYear };
}
