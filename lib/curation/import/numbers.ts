import type { DecimalMark } from './types';

const groupedBy = (mark: string) =>
  new RegExp(`^[+-]?[1-9]\\d{0,2}(?:(?:${mark}\\d{3})+|(?:${mark}\\d{2})+${mark}\\d{3})$`);
const grouped = { point: groupedBy('\\.'), comma: groupedBy(','), other: groupedBy("[ '’]") };
const character = { point: '.', comma: ',' };
const opposite = { point: 'comma', comma: 'point' } as const;

/** Typographic minus signs, fixed spaces and wide digits as their plain forms. Superscripts stay what they are. */
function tidy(text: string): string {
  return text
    .replace(/[\u00a0\u2009\u202f\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^[−–]/, '-');
}

/** The number in plain digits, if it reads as one with this decimal mark. */
export function readNumber(text: string, mark: DecimalMark): string | undefined {
  const [, digits = '', exponent = ''] = /^(.*?)([eE][+-]?\d+)?$/s.exec(tidy(text))!;
  const [whole = '', fraction, more] = digits.split(character[mark]);
  if (more !== undefined || !/^\d*$/.test(fraction ?? '') || !/\d/.test(digits)) return undefined;
  const isGrouped = !exponent && (grouped[opposite[mark]].test(whole) || grouped.other.test(whole));
  if (!/^[+-]?\d*$/.test(whole) && !isGrouped) return undefined;
  return whole.replace(/[^\d+-]/g, '') + (fraction ? `.${fraction}` : '') + exponent;
}

/** The decimal mark that a number shows; `either` for `1,234` and `1.234`; undefined when it tells nothing. */
export function markShown(text: string): DecimalMark | 'either' | undefined {
  if (text.length > 400 || !/[.,]/.test(text)) return undefined;
  if (/^-?(0|\d{4,})\.\d+$|^-?\d+\.(\d\d?|\d{4,})$/.test(text)) return 'point';
  const [point, comma] = [readNumber(text, 'point'), readNumber(text, 'comma')];
  if (point === undefined) return comma === undefined ? undefined : 'comma';
  return comma === undefined ? 'point' : 'either';
}
