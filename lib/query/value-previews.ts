import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { getConfig } from '@/lib/config/config';
import { isAppError } from '@/lib/errors';
import { inlineMediaType, textOf } from '@/lib/values/blob/media';
import { decodeLimits, runOperation } from '@/lib/values/blob/off-thread';
import { blobOutline, npyOutline } from '@/lib/values/blob/preview';
import { isSerialized } from '@/lib/values/blob/format';
import { damaged } from '@/lib/values/blob/cursor';
import { shortened } from '@/lib/values/blob/text';
import type { Preview, PreviewResult } from '@/lib/values/blob/views';
import { blobTypeOf, locateValue, sourceOf, type ValueAddress } from './value-source';

/** Leaves the account's other connections to its pages. */
const rowsAtOnce = 2;
/** How far past the budget a compressed value may grow and still be drawn. */
const inflation = 8;

async function previewValue(context: Context, table: Table, address: ValueAddress, signal?: AbortSignal): Promise<Preview> {
  const wholeBytes = Math.floor(getConfig().values.previewKilobytes * 1024);
  const stored = await locateValue(context, table, address, { signal, wholeBytes, headBytes: 4096 });
  if (stored.kind === 'null') return { type: 'NULL', bytes: null };
  if (stored.kind === 'folder') return { type: 'folder', bytes: null };
  const { head, size: bytes, name, encoding } = stored;
  const isWhole = head.length === bytes;

  if (encoding === 'raw') {
    const start = head.subarray(0, 4096);
    const picture = isWhole && inlineMediaType(start, name)?.startsWith('image/');
    const text = name === null && !picture ? textOf(start) : null;
    return { type: name ?? 'bytes', bytes, picture, text: text ? shortened(text, 60) : undefined };
  }
  if (encoding === 'blob' && !isSerialized(head)) throw damaged('it does not begin with a DataJoint header');
  const source = sourceOf(stored);
  const drawn = isWhole && source.size <= Math.min(wholeBytes * inflation, decodeLimits().maxBytes);
  const preview = drawn
    ? await runOperation('preview', [source], {}, signal)
    : { type: (encoding === 'npy' ? npyOutline(head) : blobOutline(head, bytes)).type };
  const isNamedFile = name !== null && blobTypeOf(table, address.attribute).content !== 'npy';
  return { ...preview, bytes, ...(isNamedFile && { type: name, text: preview.type }) };
}

/** One preview for each key, in order. A value that cannot be read spoils only its own. */
export async function previewValues(
  context: Context,
  table: Table,
  attribute: string,
  keys: Record<string, unknown>[],
  signal?: AbortSignal,
): Promise<PreviewResult[]> {
  blobTypeOf(table, attribute);
  const previews: PreviewResult[] = [];
  const pending = keys.entries();
  const work = async () => {
    for (const [index, key] of pending) {
      previews[index] = await previewValue(context, table, { attribute, key }, signal).catch((error: unknown) => {
        if (!isAppError(error) || ['cancelled', 'unauthenticated'].includes(error.code)) throw error;
        return { error: error.toJSON() };
      });
    }
  };
  await Promise.all(Array.from({ length: rowsAtOnce }, work));
  return previews;
}
