import type { Attribute } from '@/lib/catalog/types';
import type { BlobSource } from '@/lib/curation/insert/new-row';
import { messageOf } from '@/lib/errors';
import { parseValue } from '@/lib/values/parse';
import { isBlobDescription, type Value } from '@/lib/values/types';

/**
 * What a field holds. Undefined is a blank field, null is NULL and '' is the empty string. `lostFile` is
 * an upload that was too large to be kept over a reload.
 */
export type FieldValue = string | null | undefined | BlobSource | { lostFile: string };

/** One row as typed. */
export type Draft = Record<string, FieldValue>;

/** `constructor` is a good name for an attribute, so own properties only. */
export function valueIn(draft: Draft, name: string): FieldValue {
  return Object.hasOwn(draft, name) ? draft[name] : undefined;
}

export function textIn(draft: Draft, name: string): string | undefined {
  const value = valueIn(draft, name);
  return typeof value === 'string' ? value : undefined;
}

export function isBlank(draft: Draft): boolean {
  return Object.values(draft).every((value) => value === undefined);
}

/** A stored value as a field holds it. A blob's contents are not known, so it is blank. */
export function fieldValueOf(value: Value | undefined): FieldValue {
  if (value === null) return null;
  return value === undefined || isBlobDescription(value) ? undefined : String(value);
}

/** What is wrong with a value that was given; a blank field is for the form to judge. */
export function faultOf(attribute: Attribute, value: FieldValue): string | undefined {
  try {
    if (typeof value === 'string') parseValue(attribute, value);
    else if (value && 'lostFile' in value)
      return `Choose ${value.lostFile} again: it was too large to be kept.`;
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
