import type { Attribute, AttributeType } from '@/lib/catalog/types';
import { messageOf } from '@/lib/errors';
import { didYouMean } from '@/lib/suggest';
import { quoted, refusal, type Purpose } from './refusal';

const beyondThreeBytes = /[\u{10000}-\u{10FFFF}]/u;

/** The first character that a column's character set lacks. The server checks the sets not listed. */
const foreignCharacter: Record<string, RegExp> = {
  ascii: /\P{ASCII}/u,
  // MySQL's latin1 is Windows-1252.
  latin1: /[^\p{ASCII}\xA0-\xFF\x81\x8D\x8F\x90\x9D€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]/u,
  utf8: beyondThreeBytes,
  utf8mb3: beyondThreeBytes,
};

export function parseString(
  attribute: Attribute,
  { length, form, charset }: Extract<AttributeType, { kind: 'string' }>,
  text: string,
  purpose: Purpose,
): string {
  if (!text.isWellFormed()) throw refusal(attribute, 'has half of a character, which cannot be stored.');
  if (purpose === 'compare') return text;
  const foreign = foreignCharacter[charset ?? '']?.exec(text)?.[0];
  if (foreign)
    throw refusal(attribute, `cannot hold ${quoted(foreign)}: its character set, ${charset}, lacks it.`);
  if (length === null || text.length * 3 <= length) return text;
  const inBytes = form === 'text' && charset?.startsWith('utf8');
  const size = inBytes ? new TextEncoder().encode(text).length : [...text].length;
  if (size > length) {
    throw refusal(
      attribute,
      `holds at most ${length} ${inBytes ? 'bytes' : 'characters'}, and this is ${size}.`,
    );
  }
  return text;
}

const mostOptionsListed = 12;

export function parseEnum(attribute: Attribute, options: string[], text: string, purpose: Purpose): string {
  if (options.includes(text)) return text;
  const [only, another] = options.filter((option) => option.toLowerCase() === text.trim().toLowerCase());
  if (only !== undefined && another === undefined) return only;
  // A lax MySQL stores the empty string in place of a value that is not in the list.
  if (purpose === 'compare' && text === '' && attribute.sqlType.startsWith('enum(')) return text;
  const choices =
    options.length > mostOptionsListed ? `its ${options.length} choices` : options.map(quoted).join(', ');
  const hint = options.length > mostOptionsListed ? didYouMean(text, options) : '';
  throw refusal(attribute, `must be one of ${choices}, not ${quoted(text)}.${hint}`);
}

export function hyphenateUuid(hex: string): string {
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
}

export function parseUuid(attribute: Attribute, text: string): string {
  const hex = text.toLowerCase().replace(/^urn:uuid:|^\{|\}$|-/g, '');
  if (!/^[0-9a-f]{32}$/.test(hex))
    throw refusal(attribute, `needs a uuid of 32 hex digits, not ${quoted(text)}.`);
  return hyphenateUuid(hex);
}

export function parseJsonText(attribute: Attribute, text: string): string {
  try {
    JSON.parse(text);
  } catch (error) {
    throw refusal(attribute, `needs valid JSON (${messageOf(error)}).`);
  }
  return text;
}

export function parseBinary(attribute: Attribute, length: number, text: string, purpose: Purpose): string {
  if (!/^0x([0-9a-f]{2})*$/i.test(text))
    throw refusal(attribute, `needs bytes in hex, such as 0x1f2e, not ${quoted(text)}.`);
  const size = text.length / 2 - 1;
  const isFixed = attribute.sqlType.startsWith('binary');
  if (purpose === 'write' && (isFixed ? size !== length : size > length)) {
    throw refusal(
      attribute,
      `holds ${isFixed ? 'exactly' : 'at most'} ${length} bytes, and this is ${size}.`,
    );
  }
  return text.toLowerCase();
}
