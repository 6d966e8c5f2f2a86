import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { AppError, isAppError } from '@/lib/errors';
import { formatBytes } from '@/lib/format';
import { hexDump, inlineMediaType, textOf } from '@/lib/values/blob/media';
import { runOperation, type Source } from '@/lib/values/blob/off-thread';
import type { EditableValue, ValueContent, ValueView } from '@/lib/values/blob/views';
import { streamsAsNpy } from './value-download';
import { blobTypeOf, locateValue, sourceOf, storedBytes, type StoredBytes, type ValueAddress } from './value-source';

const maxEntries = 1000;
const maxTextBytes = 2 ** 18;
const maxEditableBytes = 2 ** 19;

/** What the viewer needs to begin with: what the value is, and how its part at `path` can be shown. */
export async function viewValue(
  context: Context,
  table: Table,
  request: ValueAddress & { path?: string; first?: number },
  signal?: AbortSignal,
): Promise<ValueView> {
  const custom = blobTypeOf(table, request.attribute).content === 'custom';
  const stored = await locateValue(context, table, request, { signal });
  if (stored.kind === 'null') return { name: null, bytes: null, store: null, custom, content: stored };
  if (stored.kind === 'folder') {
    const { store, path, name } = stored.reference;
    const found = await store.list(path, maxEntries + 1, signal);
    const entries = found
      .slice(0, maxEntries)
      .sort((a, b) => Number(b.folder) - Number(a.folder) || a.name.localeCompare(b.name, 'en', { numeric: true }));
    const content = { kind: 'folder', entries, cut: found.length > maxEntries } as const;
    return { name, bytes: null, store: store.name, custom, content };
  }
  const content = stored.encoding === 'raw' ? fileContent(stored) : await decodedContent(stored, request, signal);
  return { name: stored.name, bytes: stored.size, store: stored.store, custom, content };
}

function fileContent({ head, name, size }: StoredBytes): ValueContent {
  const mediaType = inlineMediaType(head.subarray(0, 4096), name);
  if (mediaType) return { kind: mediaType === 'application/pdf' ? 'pdf' : 'image' };
  const shown = head.subarray(0, maxTextBytes);
  const text = textOf(shown);
  if (text !== null) return { kind: 'text', text, cut: shown.length < size };
  return { kind: 'binary', text: hexDump(head.subarray(0, 1024)), cut: size > 1024 };
}

async function decodedContent(
  stored: StoredBytes,
  { path = '', first }: { path?: string; first?: number },
  signal?: AbortSignal,
): Promise<ValueContent> {
  try {
    return { kind: 'value', ...(await runOperation('view', [sourceOf(stored)], { path, first }, signal)) };
  } catch (error) {
    if (!isAppError(error) || !['too_large', 'damaged', 'unsupported'].includes(error.code)) throw error;
    const asNpy = error.code === 'too_large' && streamsAsNpy(stored);
    return { kind: 'undecoded', error: error.toJSON(), formats: asNpy ? ['npy', 'original'] : ['original'] };
  }
}

/** The bytes of a value that is to be decoded, for `runOperation`. */
export async function valueSource(
  context: Context,
  table: Table,
  address: ValueAddress,
  signal?: AbortSignal,
): Promise<Source> {
  const stored = storedBytes(await locateValue(context, table, address, { signal, headBytes: 4096 }));
  if (stored.encoding === 'raw') throw new AppError('unsupported', `${address.attribute} holds plain bytes, not a value.`);
  return sourceOf(stored);
}

/** A blob as the JSON that a form can save again, with what that would change. */
export async function editableValue(
  context: Context,
  table: Table,
  address: ValueAddress,
  signal?: AbortSignal,
): Promise<EditableValue> {
  const { content } = blobTypeOf(table, address.attribute);
  if (!['serialized', 'undecided', 'npy'].includes(content)) {
    throw new AppError('unsupported', `${address.attribute} cannot be edited as JSON.`);
  }
  const source = await valueSource(context, table, address, signal);
  if (source.size > maxEditableBytes) {
    throw new AppError('too_large', `A value over ${formatBytes(maxEditableBytes)} cannot be edited as JSON.`);
  }
  return runOperation('editable', [source], {}, signal);
}
