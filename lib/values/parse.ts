import type { Attribute } from '@/lib/catalog/types';
import { parseBoolean, parseDecimal, parseFloatingPoint, parseInteger, parseYear } from './parse-number';
import { parseBinary, parseEnum, parseJsonText, parseString, parseUuid } from './parse-text';
import { parseDate, parseDatetime, parseTime } from './parse-time';
import { refusal, type Purpose } from './refusal';
import type { Scalar } from './types';

function textOf(attribute: Attribute, input: unknown): string {
  if (typeof input === 'string') return input;
  const { kind } = attribute.type;
  if (typeof input === 'number' && kind !== 'float' && Math.abs(input) > Number.MAX_SAFE_INTEGER) {
    throw refusal(attribute, `got ${input} as a number, which may have been rounded. Give it as text.`);
  }
  if (typeof input === 'number' || typeof input === 'bigint' || typeof input === 'boolean')
    return String(input);
  if (kind === 'json') return JSON.stringify(input);
  throw refusal(attribute, `needs a single value, not ${Array.isArray(input) ? 'a list' : 'an object'}.`);
}

/** The exact value that `input` stands for, spelled as a row would show it. Text for a `json` attribute is JSON text. */
export function parseValue(attribute: Attribute, input: unknown, purpose: Purpose = 'write'): Scalar {
  if (input === null || input === undefined) {
    if (purpose === 'write' && !attribute.nullable) throw refusal(attribute, 'needs a value.');
    return null;
  }
  const { type } = attribute;
  if (type.kind === 'blob') throw refusal(attribute, 'is a blob or file, and does not take a plain value.');
  const text = textOf(attribute, input);
  switch (type.kind) {
    case 'string':
      return parseString(attribute, type, text, purpose);
    case 'enum':
      return parseEnum(attribute, type.options, text, purpose);
    case 'other':
      return text;
    case 'json':
      return parseJsonText(attribute, text.trim());
    case 'integer':
      return parseInteger(attribute, type, text.trim(), purpose);
    case 'float':
      return parseFloatingPoint(attribute, type, text.trim(), purpose);
    case 'decimal':
      return parseDecimal(attribute, type, text.trim(), purpose);
    case 'boolean':
      return parseBoolean(attribute, text.trim(), purpose);
    case 'year':
      return parseYear(attribute, text.trim(), purpose);
    case 'date':
      return parseDate(attribute, text.trim(), purpose);
    case 'time':
      return parseTime(attribute, type.precision, text.trim(), purpose);
    case 'datetime':
      return parseDatetime(attribute, type.precision, text.trim(), purpose);
    case 'uuid':
      return parseUuid(attribute, text.trim());
    case 'binary':
      return parseBinary(attribute, type.length, text.trim(), purpose);
  }
}
