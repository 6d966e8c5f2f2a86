import { createHash, randomBytes } from 'node:crypto';
import type { Generation } from '@/lib/catalog/types';
import type { Store } from './types';

// Where each generation of DataJoint puts things in a store.

export function md5(...parts: (Uint8Array | string)[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash('md5')).digest();
}

/** Lowercase and unpadded, as DataJoint 2.x writes an MD5. */
export function base32(digest: Uint8Array): string {
  const bits = Array.from(digest, (byte) => byte.toString(2).padStart(8, '0')).join('');
  const digit = (group: string) => 'abcdefghijklmnopqrstuvwxyz234567'[parseInt(group.padEnd(5, '0'), 2)]!;
  return bits.replace(/.{1,5}/g, digit);
}

function joined(...steps: string[]): string {
  return steps.flatMap((step) => step.split('/').filter(Boolean)).join('/');
}

function folded(hash: string, folds: number[]): string[] {
  let start = 0;
  return folds.map((length) => hash.slice(start, (start += length)));
}

/**
 * What the keys of an S3 store begin with. Legacy DataJoint tidies the location as a Windows path and drops its
 * root or drive. 2.x takes it as written, so that `/data/` really gives the key `/data//file`.
 */
export function keyPrefix(location: string, generation: Generation): string {
  if (generation === 'modern') return location && `${location}/`;
  const steps = location.replace(/^[A-Za-z]:/, '').split(/[\\/]/);
  return steps.map((step) => (step === '' || step === '.' ? '' : `${step}/`)).join('');
}

export function legacyPath(store: Store, schema: string, hash: Buffer, attachmentName?: string): string {
  const hex = hash.toString('hex');
  const name = attachmentName === undefined ? hex : `${hex}.${attachmentName}`;
  return `${joined(schema, ...folded(hex, store.subfolding ?? [2, 2]))}/${name}`;
}

export function hashPath(store: Store, schema: string, hash: string): string {
  return joined(store.hashPrefix, schema, ...folded(hash, store.subfolding ?? []), hash);
}

export interface ObjectAddress {
  schema: string;
  table: string;
  attribute: string;
  /** Each value as Python's `str` gives it. */
  key: [name: string, text: string][];
  extension: string;
}

/** For `<object@>` and `<npy@>`. The random token keeps a new value from overwriting the one that it replaces. */
export function objectPath(
  store: Store,
  { schema, table, attribute, key, extension }: ObjectAddress,
): string {
  const partition = Array.from(store.partitionPattern?.matchAll(/\{(\w+)\}/g) ?? [], (match) => match[1]);
  const step = ([name, text]: [string, string]) => `${name}=${pathSafe(text)}`;
  const token = randomBytes(12).toString('base64url').slice(0, Math.max(4, store.tokenLength));
  return joined(
    store.schemaPrefix,
    ...partition.flatMap((wanted) => key.filter(([name]) => name === wanted)).map(step),
    schema,
    table,
    ...key.filter(([name]) => !partition.includes(name)).map(step),
    `${attribute}_${token}${extension}`,
  );
}

function pathSafe(text: string): string {
  const characters = [...text];
  const long = characters.length > 100;
  if (!long && !/[/\\:*?"<>|]/.test(text)) return text;
  const short = long ? `${characters.slice(0, 50).join('')}_${md5(text).toString('hex').slice(0, 8)}` : text;
  return encodeURIComponent(short).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
