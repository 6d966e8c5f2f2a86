import type { Dtype, TimeUnit } from './types';

const perDay: Partial<Record<TimeUnit, bigint>> = { D: 1n, h: 24n, m: 1440n, s: 86400n };
const fractionDigits: Partial<Record<TimeUnit, number>> = { ms: 3, us: 6, ns: 9, ps: 12, fs: 15, as: 18 };

/** The Gregorian calendar repeats after this many days, which are 400 years. */
const daysInCycle = 146097n;

function divide(dividend: bigint, divisor: bigint): [quotient: bigint, remainder: bigint] {
  const remainder = ((dividend % divisor) + divisor) % divisor;
  return [(dividend - remainder) / divisor, remainder];
}

function pad(value: bigint | number, digits: number): string {
  return value < 0 ? `-${pad(-value, digits - 1)}` : String(value).padStart(digits, '0');
}

function dateText(days: bigint): string {
  const [cycles, rest] = divide(days, daysInCycle);
  const date = new Date(Number(rest) * 86_400_000);
  return pad(BigInt(date.getUTCFullYear()) + cycles * 400n, 4) + date.toISOString().slice(4, 10);
}

/** A datetime64 as NumPy prints it, or a timedelta64 with its unit. */
export function timeText(count: bigint, dtype: Dtype): string {
  const unit = dtype.slice(dtype.indexOf('[') + 1, -1) as TimeUnit;
  if (dtype.startsWith('timedelta')) return `${count} ${unit}`;
  if (unit === 'Y') return pad(1970n + count, 4);
  if (unit === 'M') {
    const [years, month] = divide(count, 12n);
    return `${pad(1970n + years, 4)}-${pad(month + 1n, 2)}`;
  }
  if (unit === 'W' || unit === 'D') return dateText(unit === 'W' ? count * 7n : count);

  const digits = fractionDigits[unit] ?? 0;
  const [whole, fraction] = divide(count, 10n ** BigInt(digits));
  const steps = perDay[unit] ?? 86400n;
  const [days, step] = divide(whole, steps);
  const clock = new Date(Number((step * 86400n) / steps) * 1000).toISOString();
  const length = unit === 'h' ? 2 : unit === 'm' ? 5 : 8;
  return `${dateText(days)}T${clock.slice(11, 11 + length)}${digits ? `.${pad(fraction, digits)}` : ''}`;
}

/** Python's date, time or datetime, from the decimal digits YYYYMMDD and HHMMSSffffff; -1 is an absent half. */
export function pythonTime(date: number, time: bigint) {
  const day = pad(date, 8).replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  const clock = pad(time, 12).replace(/^(\d\d)(\d\d)(\d\d)(\d{6})$/, '$1:$2:$3.$4');
  if (date >= 0 && !/^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/.test(day)) return null;
  if (time >= 0 && !/^([01]\d|2[0-3]):[0-5]\d:[0-5]\d\./.test(clock)) return null;
  const shortClock = clock.replace('.000000', '');
  if (date < 0) return time < 0 ? null : ({ kind: 'time', value: shortClock } as const);
  if (time < 0) return { kind: 'date', value: day } as const;
  return { kind: 'datetime', value: `${day} ${shortClock}` } as const;
}
