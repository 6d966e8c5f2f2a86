import { promisify } from 'node:util';
import { crc32, gunzip, gzip } from 'node:zlib';
import type { Row } from '@/lib/values/types';

/** A row as it was and as it became. An insert has no `before`, a delete no `after`. */
export interface RowChange {
  before?: Row;
  after?: Row;
}

export const rowsPerChunk = 5000;

export async function packChunk(contents: unknown): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await promisify(gzip)(JSON.stringify(contents), { level: 1 }));
}

export async function unpackChunk<Contents = RowChange[]>(data: Uint8Array): Promise<Contents> {
  return JSON.parse((await promisify(gunzip)(data)).toString()) as Contents;
}

/**
 * Four bytes for each row. To find a row, look for its own hash in `keyHashes` with SQLite's `instr`,
 * then compare keys in the chunks found. Key values must be canonical, as `parseValue` gives them.
 */
export function keyHashes(primaryKey: readonly string[], rows: readonly Row[]): Uint8Array<ArrayBuffer> {
  const hashes = new DataView(new ArrayBuffer(rows.length * 4));
  rows.forEach((row, index) => {
    hashes.setUint32(index * 4, crc32(primaryKey.map((name) => row[name]).join('\0')));
  });
  return new Uint8Array(hashes.buffer);
}
