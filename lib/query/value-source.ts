import { buffer } from 'node:stream/consumers';
import { ownerOf } from '@/lib/auth/owner';
import type { Context } from '@/lib/catalog/context';
import { getAttribute } from '@/lib/catalog/lookup';
import type { BlobType, Table } from '@/lib/catalog/types';
import { column, sql, tableName, type Sql } from '@/lib/db/sql';
import { AppError } from '@/lib/errors';
import { matchKey } from '@/lib/values/bind';
import { envelopeOf } from '@/lib/values/blob/compression';
import { isSerialized } from '@/lib/values/blob/format';
import type { Encoding } from '@/lib/values/blob/messages';
import { isNpy } from '@/lib/values/blob/npy';
import type { Source } from '@/lib/values/blob/off-thread';
import { stepsInside } from '@/lib/values/stores/confine';
import { legacyReference, modernReference, readChecked, statOrFail, type Reference } from '@/lib/values/stores/get';
import { restrictionSql } from './restriction/sql';
import { columnChunks } from './value-column';

/** One attribute of the one row that has `key`, or that meets `where`. */
export interface ValueAddress {
  attribute: string;
  key?: Record<string, unknown>;
  where?: string;
  /** A path inside the value, if that is a folder. */
  file?: string;
  version?: string;
}

export interface StoredBytes {
  kind: 'bytes';
  id: string;
  version?: string;
  encoding: Encoding;
  name: string | null;
  store: string | null;
  size: number;
  /** The first bytes, or all of them. */
  head: Buffer;
  chunks(): AsyncIterable<Uint8Array>;
}

export type Stored = StoredBytes | { kind: 'folder'; reference: Reference } | { kind: 'null' };

export interface LocateOptions {
  signal?: AbortSignal;
  /** A value up to this size is read whole at once. */
  wholeBytes?: number;
  /** How much is read of a larger one. */
  headBytes?: number;
}

type Bytes = Pick<StoredBytes, 'size' | 'head' | 'chunks'>;

export function blobTypeOf(table: Table, name: string): BlobType {
  const { type, declaredType } = getAttribute(table, name);
  if (type.kind === 'blob') return type;
  throw new AppError('bad_request', `${name} is ${declaredType}, not a blob. Its values come with the rows.`);
}

function whole(bytes: Buffer): Bytes {
  return {
    size: bytes.length,
    head: bytes,
    async *chunks() {
      yield await Promise.resolve(bytes);
    },
  };
}

/** Finds a value through its row, as the account, which is the only way to a stored file. */
export async function locateValue(
  context: Context,
  table: Table,
  address: ValueAddress,
  { signal, wholeBytes = 2 ** 20, headBytes = 2 ** 18 }: LocateOptions = {},
): Promise<Stored> {
  const { db } = context;
  const { attribute, key, where, file, version } = address;
  const type = blobTypeOf(table, attribute);
  if (key && where) throw new AppError('bad_request', 'Give key or where, not both.');
  const condition = key ? matchKey(db.dialect, table, key, 't') : restrictionSql(context, table, where ?? '', 't');
  const cell = column(attribute, 't');

  async function oneRow<Row>(selection: Sql): Promise<Row> {
    const statement = sql`SELECT ${selection} FROM ${tableName(table)} AS t WHERE ${condition} LIMIT 2`;
    const [row, another] = await db.query<Row>(statement, { signal });
    if (!row) throw new AppError('not_found', `No row of ${table.className} matches.`, { missing: 'row' });
    if (another) throw new AppError('ambiguous', `More than one row of ${table.className} matches. Restrict it to one.`);
    return row;
  }

  const id = JSON.stringify([ownerOf(db), table.id, attribute, key, where, file]);
  const described = (bytes: Bytes, reference?: Reference): StoredBytes => {
    if (file && !reference) throw notAFolder();
    const nameInside = type.content === 'attachment' && type.storage !== 'hash';
    const named = nameInside ? withoutName(bytes) : { ...bytes, name: reference?.name ?? null };
    const encoding = encodingOf(type, named.head, !!file);
    return { kind: 'bytes', id, version, encoding, store: reference?.store.name ?? null, ...named };
  };

  if (type.storage === 'column') {
    const length = sql`CASE WHEN OCTET_LENGTH(${cell}) <= ${wholeBytes} THEN ${wholeBytes} ELSE ${headBytes} END`;
    const row = await oneRow<{ size: string | number; head: Buffer | null }>(
      sql`OCTET_LENGTH(${cell}) AS size, SUBSTRING(${cell}, 1, ${length}) AS head`,
    );
    const [size, head] = [Number(row.size), row.head];
    if (head === null) return { kind: 'null' };
    const chunks = () => columnChunks(db, { table, cell, condition, size, head }, signal);
    return described(head.length === size ? whole(head) : { size, head, chunks });
  }

  const { stored } = await oneRow<{ stored: Buffer | string | null }>(sql`${cell} AS ${sql.id('stored')}`);
  if (stored === null) return { kind: 'null' };
  let reference =
    type.storage === 'hash'
      ? await legacyReference(db, table, type, stored as Buffer)
      : await modernReference(type, String(stored));
  if (!reference && type.content === 'custom') return described(whole(Buffer.from(stored)));
  if (!reference) throw new AppError('damaged', 'The row does not say where in the store its value is.');

  let entry = await statOrFail(reference, signal);
  if (file) {
    if (!entry.folder) throw notAFolder();
    const steps = stepsInside(reference.store.name, file);
    reference = { store: reference.store, path: [reference.path, ...steps].join('/'), name: steps.at(-1)! };
    entry = await statOrFail(reference, signal);
  }
  if (entry.folder) return { kind: 'folder', reference };
  const [found, { size }] = [reference, entry];
  const chunks = () => readChecked(found, size, signal);
  if (size <= wholeBytes) return described(whole(await buffer(chunks())), found);
  const head = await buffer(found.store.read(found.path, 0, Math.min(size, headBytes), signal));
  return described({ size, head, chunks }, found);
}

function notAFolder(): AppError {
  return new AppError('bad_request', 'This value is not a folder, so there is no file inside it.');
}

/** The column says what its bytes are. Only where it cannot do the first bytes decide. */
function encodingOf({ content }: BlobType, head: Buffer, inFolder: boolean): Encoding {
  if (!inFolder && (content === 'serialized' || content === 'npy')) return content === 'npy' ? 'npy' : 'blob';
  if (!inFolder && (content === 'undecided' || content === 'custom') && isSerialized(head)) return 'blob';
  return isNpy(head) ? 'npy' : 'raw';
}

/** An attachment is its name, a zero, and then the file. */
function withoutName({ size, head, chunks }: Bytes): Bytes & { name: string } {
  const start = head.subarray(0, 1024).indexOf(0) + 1;
  if (start < 2) throw new AppError('damaged', 'The attachment is damaged: it does not begin with a file name.');
  return {
    name: head.toString('utf8', 0, start - 1),
    size: size - start,
    head: head.subarray(start),
    chunks: () => after(start, chunks()),
  };
}

/** The chunks without their first `start` bytes. */
export async function* after(start: number, chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  for await (const chunk of chunks) {
    if (start < chunk.length) yield chunk.subarray(start);
    start = Math.max(0, start - chunk.length);
  }
}

export function storedBytes(stored: Stored): StoredBytes {
  if (stored.kind === 'bytes') return stored;
  if (stored.kind === 'null') throw new AppError('not_found', 'This value is NULL.', { missing: 'value' });
  throw new AppError('unsupported', 'This value is a folder. Name a file inside it with the parameter file.');
}

export function sourceOf(stored: StoredBytes): Source {
  const { id, version, encoding, head, size, chunks } = stored;
  return { id, version, encoding, chunks, storedSize: size, size: encoding === 'blob' ? envelopeOf(head, size).size : size };
}
