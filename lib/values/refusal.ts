import type { Attribute } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';

/** `write` also asks whether the attribute can hold the value unchanged; `compare` only whether it is of the type. */
export type Purpose = 'write' | 'compare';

const longestQuote = 60;

export function quoted(text: string): string {
  return `"${text.length > longestQuote ? `${text.slice(0, longestQuote)}…` : text}"`;
}

/** `problem` continues a sentence that begins with the attribute's name. */
export function refusal(attribute: Attribute, problem: string): AppError {
  return new AppError('bad_value', `${attribute.name} ${problem}`, { attribute: attribute.name });
}
