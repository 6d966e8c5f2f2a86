import { posix } from 'node:path';
import type { Attribute, BlobType, Table } from '@/lib/catalog/types';
import { sql, tableName } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { dtypeText } from '@/lib/values/blob/elements';
import type { NumericArray } from '@/lib/values/blob/types';
import type { RowKey } from '@/lib/values/types';
import { base32, hashPath, legacyPath, md5, objectPath } from './layout';
import { defaultStoreName, openStore } from './open-store';
import type { Store } from './types';

export interface Payload {
  /** As a column would hold them: an attachment's begin with its name and a zero. */
  bytes: Buffer;
  name?: string;
  array?: NumericArray;
}

export function trackingTable(table: Table, store: string): { schema: string; name: string } {
  return { schema: table.schema, name: `~external_${store}` };
}

/** For a path that follows from the contents: a file of the same size there is the same file. */
async function putOnce(store: Store, path: string, bytes: Uint8Array): Promise<void> {
  const found = await store.stat(path);
  if (!found || found.folder || found.size !== bytes.length) await store.write(path, bytes);
}

/** An upload has no place of its own in a lab's folders, so it gets one that cannot hold another file. */
function uploadPath(store: Store, { bytes, name }: Payload): string {
  return posix.join(`./${store.filepathPrefix ?? ''}`, 'uploads', md5(bytes).toString('hex'), name!);
}

/** Writes the file and then its tracking row, as DataJoint 0.14 does. Gives the hash for the column. */
export async function putLegacy(transaction: Queryable, table: Table, type: BlobType, payload: Payload) {
  const store = await openStore(type.store!, 'legacy');
  const filepath = type.content === 'filepath' ? uploadPath(store, payload) : null;
  const name = type.content === 'attachment' ? payload.name : undefined;
  const hash = md5(filepath ?? payload.bytes);
  const contents = name === undefined ? payload.bytes : payload.bytes.subarray(Buffer.byteLength(name) + 1);
  await putOnce(store, filepath ?? legacyPath(store, table.schema, hash, name), contents);

  // Not ON DUPLICATE KEY UPDATE, for which an account that may only insert lacks the privilege.
  await transaction.execute(sql`
    INSERT IGNORE INTO ${tableName(trackingTable(table, store.name))}
      (hash, size, attachment_name, filepath, contents_hash)
    VALUES (${hash}, ${contents.length}, ${name ?? null}, ${filepath}, ${filepath && md5(contents)})`);
  return hash;
}

/** Writes the file as DataJoint 2.x does. Gives the JSON for the column. */
export async function putModern(table: Table, attribute: Attribute, payload: Payload, rowKey: RowKey) {
  const type = attribute.type as BlobType;
  const store = await openStore(type.store || defaultStoreName(type.content === 'filepath'));
  const { bytes, array } = payload;
  const timestamp = new Date().toISOString().replace('Z', '+00:00');

  if (type.content === 'filepath') {
    const path = uploadPath(store, payload);
    await putOnce(store, path, bytes);
    return { path, store: store.name, size: bytes.length, is_dir: false, timestamp };
  }
  if (type.content === 'object' || type.content === 'npy') {
    const extension = array ? '.npy' : posix.extname(payload.name!);
    const key = keyTexts(table, rowKey);
    const path = objectPath(store, {
      schema: table.schema,
      table: table.name,
      attribute: attribute.name,
      key,
      extension,
    });
    await store.write(path, bytes);
    if (array) return { path, store: store.name, dtype: dtypeText(array), shape: array.shape };
    const ext = extension || null;
    return { path, store: store.name, size: bytes.length, ext, is_dir: false, item_count: null, timestamp };
  }
  const hash = base32(md5(bytes));
  const path = hashPath(store, table.schema, hash);
  await putOnce(store, path, bytes);
  return { hash, path, schema: table.schema, store: store.name, size: bytes.length };
}

/** Like DataJoint, leaves out what the server is yet to fill in, such as an auto-increment number. */
function keyTexts(table: Table, rowKey: RowKey): [string, string][] {
  return table.attributes.flatMap(({ name, type, inKey }): [string, string][] => {
    const value = inKey ? rowKey[name] : null;
    if (value === null || value === undefined) return [];
    const text = String(value);
    if (!text.isWellFormed())
      throw new AppError('bad_value', `${name} is not valid text.`, { attribute: name });
    return [
      [name, type.kind === 'datetime' ? text.slice(0, 19).replace(' ', 'T').replaceAll(':', '-') : text],
    ];
  });
}
