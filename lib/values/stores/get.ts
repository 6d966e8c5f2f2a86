import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { BlobType, Table } from '@/lib/catalog/types';
import { sql, tableName } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { AppError, isAppError } from '@/lib/errors';
import { missingFile } from './confine';
import { base32, legacyPath } from './layout';
import { defaultStoreName, openStore } from './open-store';
import { trackingTable } from './put';
import type { Store } from './types';

/** Where a row says that its value is. */
export interface Reference {
  store: Store;
  path: string;
  name: string | null;
  /** The MD5 that DataJoint 2.x checks on each read. */
  hash?: string;
}

const baseName = (path: string) => path.split('/').findLast(Boolean) ?? path;

export async function legacyReference(
  db: Queryable,
  table: Table,
  type: BlobType,
  hash: Buffer,
): Promise<Reference> {
  const store = await openStore(type.store!, 'legacy');
  const tracking = trackingTable(table, store.name);
  const tracked = async (name: 'attachment_name' | 'filepath') => {
    const [row] = await db.query<{ text: string | null }>(
      sql`SELECT ${sql.id(name)} AS text FROM ${tableName(tracking)} WHERE hash = ${hash}`,
    );
    return row?.text ?? null;
  };

  if (type.content !== 'attachment' && type.content !== 'filepath') {
    const path = legacyPath(store, table.schema, hash);
    if (await store.stat(path)) return { store, path, name: null };
    // A blob migrated from DataJoint 0.11 is still where that put it.
    return { store, path: (await tracked('filepath').catch(() => null)) ?? path, name: null };
  }
  const text = await tracked(type.content === 'filepath' ? 'filepath' : 'attachment_name').catch(
    (error: unknown) => {
      if (!isAppError(error, 'forbidden')) throw error;
      throw new AppError(
        'forbidden',
        `The file's name is in ${tracking.name}, which this account may not read.`,
      );
    },
  );
  if (text === null) throw new AppError('damaged', `${tracking.name} has no name for this file.`);
  if (type.content === 'filepath') return { store, path: text, name: baseName(text) };
  return { store, path: legacyPath(store, table.schema, hash, text), name: text };
}

const metadata = z.object({ path: z.string(), store: z.string().nullish(), hash: z.string().nullish() });

/** Null if the JSON is not a reference to a file, as a custom codec's need not be. */
export async function modernReference(type: BlobType, json: string): Promise<Reference | null> {
  let parsed: unknown;
  try {
    parsed = JSON.parse(json);
  } catch {
    return null;
  }
  const { data } = metadata.safeParse(parsed);
  if (!data) return null;
  if (type.store && data.store && data.store !== type.store) {
    throw new AppError(
      'forbidden',
      `The row names the store ${data.store}, but its attribute is in ${type.store}.`,
    );
  }
  const store = await openStore(type.store || data.store || defaultStoreName(type.content === 'filepath'));
  const hash = data.hash && /^[a-z2-7]{26}$/.test(data.hash) ? data.hash : undefined;
  return { store, path: data.path, name: hash ? null : baseName(data.path), hash };
}

/** The whole file. Its last chunk is held back until it is known to be sound, so a bad download never completes. */
export async function* readChecked({ store, path, hash }: Reference, size: number, signal?: AbortSignal) {
  const digest = hash ? createHash('md5') : null;
  let held: Uint8Array | undefined;
  let count = 0;
  for await (const chunk of store.read(path, 0, size, signal)) {
    if (held) yield held;
    digest?.update(chunk);
    held = chunk;
    count += chunk.length;
  }
  if (count !== size) throw new AppError('conflict', `The file ${path} changed while it was being read.`);
  if (digest && base32(digest.digest()) !== hash) {
    throw new AppError(
      'damaged',
      `The file ${path} in the store ${store.name} is damaged: it does not match its hash.`,
    );
  }
  if (held) yield held;
}

export async function statOrFail({ store, path }: Reference, signal?: AbortSignal) {
  const entry = await store.stat(path, signal);
  if (!entry) throw missingFile(store.name, path);
  return entry;
}
