import { createHash } from 'node:crypto';
import type { Attribute } from '@/lib/catalog/types';
import type { RowKey, Scalar } from '@/lib/values/types';

const microseconds = (fraction = ''): string => (/[1-9]/.test(fraction) ? `.${fraction.padEnd(6, '0')}` : '');

function floatText(value: number): string {
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e16) return value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

function decimalText(text: string): string {
  const [, sign, zeros = '', digits = ''] = /^(-?)0\.(0{6,})(\d+)$/.exec(text) ?? [];
  if (!digits) return text;
  return `${sign}${digits[0]}${digits.length > 1 ? `.${digits.slice(1)}` : ''}E-${zeros.length + 1}`;
}

/** PyMySQL reads a `time` as a timedelta, whose days alone are negative. */
function durationText(text: string): string {
  const [, sign, hours, minutes, seconds, fraction = ''] = /^(-?)(\d+):(\d+):(\d+)\.?(\d*)$/.exec(text) ?? [];
  const size =
    (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1e6 + Number(fraction.padEnd(6, '0'));
  const total = sign ? -size : size;
  const days = Math.floor(total / 86_400e6);
  const rest = total - days * 86_400e6;
  const clock = new Date(Math.floor(rest / 1000)).toISOString().slice(11, 19).replace(/^0/, '');
  const prefix = days === 0 ? '' : `${days} day${Math.abs(days) === 1 ? '' : 's'}, `;
  return prefix + clock + microseconds(String(rest % 1e6).padStart(6, '0'));
}

function bytesText(hex: string): string {
  const text = Buffer.from(hex.slice(2), 'hex').toString('latin1');
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escapes: Record<string, string> = {
    '\t': '\\t',
    '\n': '\\n',
    '\r': '\\r',
    '\\': '\\\\',
    [quote]: `\\${quote}`,
  };
  const escaped = [...text].map(
    (byte) =>
      escapes[byte] ??
      (byte >= ' ' && byte <= '~' ? byte : `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`),
  );
  return `b${quote}${escaped.join('')}${quote}`;
}

/** Python's `str()` of the value that legacy DataJoint fetches. */
export function pythonText({ type }: Attribute, value: Scalar): string {
  if (value === null) return 'None';
  const text = String(value);
  switch (type.kind) {
    case 'boolean':
      return String(Number(value));
    case 'float':
      return floatText(Number(value));
    case 'decimal':
      return decimalText(text);
    case 'datetime':
      return text.slice(0, 19) + microseconds(text.slice(20));
    case 'time':
      return durationText(text);
    case 'binary':
      return bytesText(text);
    default:
      return text;
  }
}

/** The `key_hash` of `~jobs`. Give a FLOAT as the server prints it, since that is what Python is sent. */
export function keyHash(attributes: readonly Attribute[], key: RowKey): string {
  const sorted = attributes.toSorted((one, other) => (one.name < other.name ? -1 : 1));
  const text = sorted.map((attribute) => pythonText(attribute, key[attribute.name] ?? null)).join('');
  return createHash('md5').update(text).digest('hex');
}
