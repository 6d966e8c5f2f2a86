import type { Attribute, AttributeType } from '@/lib/catalog/types';
import { printDigits, readDigits, shortestFloat32, type Digits } from './decimal';
import { quoted, refusal, type Purpose } from './refusal';

type TypeOf<Kind> = Extract<AttributeType, { kind: Kind }>;

const truthOfWord = new Map([
  ...['true', 't', 'yes', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'f', 'no', 'n', '0'].map((word) => [word, false] as const),
]);

function digitsOf(attribute: Attribute, text: string, expected = 'a number'): Digits {
  const digits = readDigits(text);
  if (!digits) throw refusal(attribute, `needs ${expected}, not ${quoted(text)}.`);
  return digits;
}

export function integerRange({ bits, unsigned }: TypeOf<'integer'>): [bigint, bigint] {
  const half = 1n << BigInt(bits - 1);
  return unsigned ? [0n, 2n * half - 1n] : [-half, half - 1n];
}

export function parseInteger(
  attribute: Attribute,
  type: TypeOf<'integer'>,
  text: string,
  purpose: Purpose,
): number | string {
  // Legacy DataJoint stores `bool` as a plain tinyint.
  if (type.bits === 8 && /^(true|false)$/i.test(text)) return Number(text.toLowerCase() === 'true');
  const digits = digitsOf(attribute, text, 'a whole number');
  const exact = printDigits(digits);
  if (purpose === 'write') {
    if (digits.fraction) throw refusal(attribute, `needs a whole number, not ${quoted(text)}.`);
    const [least, most] = integerRange(type);
    if (BigInt(exact) < least || BigInt(exact) > most) {
      throw refusal(attribute, `must be between ${least} and ${most}, not ${text}.`);
    }
  }
  return type.bits < 64 && !digits.fraction && Number.isSafeInteger(Number(exact)) ? Number(exact) : exact;
}

function checkFixedPoint(
  attribute: Attribute,
  digits: Digits,
  precision: number,
  scale: number,
  unsigned: boolean,
): void {
  const exact = printDigits(digits);
  if (digits.whole.length > precision - scale || (unsigned && digits.negative)) {
    const most = printDigits({
      negative: false,
      whole: '9'.repeat(precision - scale),
      fraction: '9'.repeat(scale),
    });
    throw refusal(attribute, `must be between ${unsigned ? 0 : `-${most}`} and ${most}, not ${exact}.`);
  }
  if (digits.fraction.length > scale) {
    const kept = `${scale === 0 ? 'no' : scale} decimal place${scale === 1 ? '' : 's'}`;
    throw refusal(attribute, `keeps ${kept}, so ${exact} would be rounded.`);
  }
}

export function parseDecimal(
  attribute: Attribute,
  type: TypeOf<'decimal'>,
  text: string,
  purpose: Purpose,
): string {
  const digits = digitsOf(attribute, text);
  if (purpose === 'write') checkFixedPoint(attribute, digits, type.precision, type.scale, type.unsigned);
  return printDigits(digits, type.scale);
}

export function parseFloatingPoint(
  attribute: Attribute,
  type: TypeOf<'float'>,
  text: string,
  purpose: Purpose,
): number | string {
  const special = /^([+-])?(nan|inf|infinity)$/i.exec(text);
  if (special) {
    const onPostgres = attribute.sqlType === 'real' || attribute.sqlType === 'double precision';
    if (!onPostgres)
      throw refusal(attribute, `cannot hold ${text}: this database stores only finite numbers.`);
    return special[2]?.toLowerCase() === 'nan' ? 'NaN' : special[1] === '-' ? '-Infinity' : 'Infinity';
  }
  const digits = digitsOf(attribute, text);
  const value = Number(text) + 0;
  const stored = type.bits === 32 ? Math.fround(value) : value;
  const fits = Number.isFinite(stored) && (stored !== 0 || digits.whole + digits.fraction === '');
  if (!fits) {
    if (purpose === 'compare' && Number.isFinite(value)) return value;
    throw refusal(attribute, `cannot hold ${text}: it is too ${stored === 0 ? 'close to zero' : 'large'}.`);
  }
  if (purpose === 'write') {
    if (type.precision !== null && type.scale !== null)
      checkFixedPoint(attribute, digits, type.precision, type.scale, type.unsigned);
    if (type.unsigned && digits.negative) throw refusal(attribute, `cannot be negative, as ${text} is.`);
  }
  return type.bits === 32 ? shortestFloat32(stored) : stored;
}

export function parseBoolean(attribute: Attribute, text: string, purpose: Purpose): boolean | number {
  const truth = truthOfWord.get(text.toLowerCase());
  if (truth !== undefined) return truth;
  // On MySQL the column is a tinyint, into which other programs may have put any small number.
  if (purpose === 'compare' && attribute.sqlType !== 'boolean' && /^-?\d{1,3}$/.test(text))
    return Number(text);
  throw refusal(attribute, `needs true or false, not ${quoted(text)}.`);
}

export function parseYear(attribute: Attribute, text: string, purpose: Purpose): number {
  // MySQL would take 24 for 2024.
  if (!/^(\d{4}|0)$/.test(text))
    throw refusal(attribute, `needs a year of four digits, not ${quoted(text)}.`);
  const year = Number(text);
  if (purpose === 'write' && year !== 0 && (year < 1901 || year > 2155)) {
    throw refusal(attribute, `must be between 1901 and 2155, not ${text}.`);
  }
  return year;
}
