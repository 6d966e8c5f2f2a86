import { pipeline, Readable } from 'node:stream';
import { createInflate } from 'node:zlib';
import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { AppError, isAppError } from '@/lib/errors';
import { envelopeOf } from '@/lib/values/blob/compression';
import { damaged } from '@/lib/values/blob/cursor';
import { widthOf } from '@/lib/values/blob/elements';
import { inlineMediaType } from '@/lib/values/blob/media';
import { descrOf, npyHeader } from '@/lib/values/blob/npy-writer';
import { decodeLimits, exportValue } from '@/lib/values/blob/off-thread';
import { stepsOf } from '@/lib/values/blob/path';
import { blobOutline } from '@/lib/values/blob/preview';
import { countOf } from '@/lib/values/blob/shape';
import type { DownloadFormat } from '@/lib/values/blob/views';
import { after, locateValue, sourceOf, storedBytes, type StoredBytes, type ValueAddress } from './value-source';

export interface Download {
  name: string;
  mediaType: string;
  /** Whether a browser may safely show it in place. */
  showable: boolean;
  size?: number;
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

const bytesType = 'application/octet-stream';
const mediaTypes = { json: 'application/json', csv: 'text/csv; charset=utf-8', npy: bytesType };

export async function downloadValue(
  context: Context,
  table: Table,
  request: ValueAddress & { format: DownloadFormat; path?: string },
  signal?: AbortSignal,
): Promise<Download> {
  const { format, path = '' } = request;
  const located = await locateValue(context, table, request, { signal, headBytes: 4096 });
  const stem = [table.className, ...Object.values(request.key ?? {}), request.attribute, ...stepsOf(path)].join('-');
  if (format === 'original') {
    if (path) throw new AppError('bad_request', 'The original is the whole value, so it takes no path.');
    const { name, head, size, encoding, chunks } = storedBytes(located);
    const mediaType = encoding === 'raw' ? inlineMediaType(head.subarray(0, 4096), name) : null;
    const fallback = `${stem}.${encoding === 'npy' ? 'npy' : 'bin'}`;
    return { name: name ?? fallback, mediaType: mediaType ?? bytesType, showable: !!mediaType, size, chunks: chunks() };
  }

  const file = { name: `${stem}.${format}`, mediaType: mediaTypes[format], showable: false };
  if (located.kind === 'null' && format === 'json') return { ...file, chunks: [Buffer.from('null')] };
  const stored = storedBytes(located);
  if (stored.encoding === 'raw' && stored.name !== null) {
    throw new AppError('unsupported', `${stored.name} is a file, not a value. Ask for format=original.`);
  }
  const source = sourceOf(stored);
  if (format === 'npy' && !path && source.size > decodeLimits().maxBytes && streamsAsNpy(stored)) {
    return { ...file, chunks: stored.encoding === 'npy' ? stored.chunks() : streamNpy(stored) };
  }
  return { ...file, chunks: exportValue(source, path, format, signal) };
}

/** The array that a blob consists of, if its numbers can go into an .npy file just as they are. */
function plainArray({ head, size }: StoredBytes) {
  try {
    const { array } = blobOutline(head, size);
    const fits = array && array.start + countOf(array.shape) * widthOf(array.dtype) === envelopeOf(head, size).size;
    return fits ? array : undefined;
  } catch {
    return undefined;
  }
}

export function streamsAsNpy(stored: StoredBytes): boolean {
  return stored.encoding === 'npy' || (stored.encoding === 'blob' && !!plainArray(stored));
}

/** For an array too large to hold: a new header, then its numbers as they are inflated. */
async function* streamNpy(stored: StoredBytes): AsyncIterable<Uint8Array> {
  const { dtype, shape, order, start } = plainArray(stored)!;
  const envelope = envelopeOf(stored.head, stored.size);
  const bytes: AsyncIterable<Uint8Array> =
    envelope.start === null
      ? stored.chunks()
      : pipeline(
          Readable.from(after(envelope.start, stored.chunks()), { highWaterMark: 1 }),
          createInflate({ chunkSize: 2 ** 19 }),
          // A failure reaches the loop below.
          () => undefined,
        );
  yield npyHeader(descrOf(dtype), shape, order);
  let left = envelope.size - start;
  try {
    for await (const chunk of after(start, bytes)) {
      if ((left -= chunk.length) < 0) break;
      yield chunk;
    }
  } catch (error) {
    throw isAppError(error) ? error : damaged('its compressed data is cut short or corrupt');
  }
  if (left !== 0) throw damaged('it does not hold as many bytes as it declares');
}
