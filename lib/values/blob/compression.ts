import { constants, deflateSync, inflateSync } from 'node:zlib';
import { AppError } from '@/lib/errors';
import { formatBytes } from '@/lib/format';
import { Cursor, damaged } from './cursor';
import { asBuffer, headers, startsWith } from './format';

/** The most that deflate can shrink anything. */
const bestRatio = 1032;

export interface Envelope {
  /** Of the blob once it is decompressed. */
  size: number;
  /** Where the zlib stream begins; null if the blob is not compressed. */
  start: number | null;
}

/** Reads from a blob's first bytes how large it really is. */
export function envelopeOf(head: Uint8Array, storedSize: number): Envelope {
  if (!startsWith(head, headers.compressed)) return { size: storedSize, start: null };
  // After a 32-bit length comes zlib's first byte, 0x?8; as part of a 64-bit length it would mean 32 GB or more.
  const width = ((head[10] ?? 0) & 0x0f) === 8 ? 4 : 8;
  const cursor = new Cursor(head, headers.compressed.length, width);
  const size = cursor.length();
  if (size > (storedSize - cursor.position) * bestRatio) {
    throw damaged(`${storedSize} compressed bytes cannot hold the ${size} that it declares`);
  }
  return { size, start: cursor.position };
}

export function checkSize(size: number, maxBytes: number): void {
  if (size <= maxBytes) return;
  throw new AppError(
    'too_large',
    `This value is ${formatBytes(size)} uncompressed, past the limit of ${formatBytes(maxBytes)} (values.maxDecodedMegabytes).`,
  );
}

export function decompress(bytes: Uint8Array, maxBytes: number): Uint8Array {
  const { size, start } = envelopeOf(bytes, bytes.length);
  checkSize(size, maxBytes);
  if (start === null) return bytes;
  let inflated: Buffer;
  try {
    // One chunk with room to spare, so that zlib neither allocates a second nor joins them.
    const room = { chunkSize: Math.max(64, size + 1), maxOutputLength: Math.max(1, size) };
    inflated = inflateSync(bytes.subarray(start), room);
  } catch (error) {
    const tooLong = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    throw damaged(
      tooLong
        ? `it holds more than the ${size} bytes it declares`
        : 'its compressed data is cut short or corrupt',
    );
  }
  if (inflated.length !== size) throw damaged(`it declares ${size} bytes but holds ${inflated.length}`);
  return inflated;
}

/** The beginning of a blob, decompressed, from the beginning of what is stored. */
export function decompressHead(head: Uint8Array, storedSize: number): Uint8Array {
  const { start } = envelopeOf(head, storedSize);
  if (start === null) return head;
  try {
    return inflateSync(head.subarray(start, start + 1024), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    throw damaged('its compressed data is corrupt');
  }
}

/** As DataJoint does: above 1000 bytes, and only if it helps. */
export function compress(blob: Uint8Array): Buffer {
  if (blob.length <= 1000) return asBuffer(blob);
  const size = Buffer.alloc(8);
  size.writeBigUInt64LE(BigInt(blob.length));
  const compressed = Buffer.concat([Buffer.from(headers.compressed), size, deflateSync(blob)]);
  return compressed.length < blob.length ? compressed : asBuffer(blob);
}
