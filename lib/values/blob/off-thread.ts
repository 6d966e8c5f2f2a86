import { getConfig } from '@/lib/config/config';
import { AppError } from '@/lib/errors';
import { singleton } from '@/lib/singleton';
import { checkSize } from './compression';
import { Lane } from './lane';
import type { Encoding, Input, Task } from './messages';
import type { ExportFormat, Operations } from './operations';
import type { DecodeLimits } from './types';

/** Bytes to decode, which are read only if no worker still has their value. */
export interface Source {
  /** Names the account, the row and the attribute. */
  id: string;
  version?: string;
  encoding: Encoding;
  storedSize: number;
  /** Once decompressed. */
  size: number;
  chunks(): AsyncIterable<Uint8Array>;
}

const smallBytes = 8 * 2 ** 20;
const maxLargeExports = 4;
const stalledExportMs = 4 * 60_000;

// Small values have a thread to themselves, so that previews never wait for someone's recording.
const pool = singleton('value-lanes', () => ({
  quick: new Lane(),
  heavy: [new Lane(), new Lane()],
  streams: 0,
  largeExports: 0,
}));

export function decodeLimits(): DecodeLimits {
  const { maxDecodedMegabytes, maxDepth } = getConfig().values;
  return { maxBytes: maxDecodedMegabytes * 2 ** 20, maxDepth };
}

async function readWhole(source: Source): Promise<Uint8Array> {
  const bytes = Buffer.allocUnsafeSlow(source.storedSize);
  let filled = 0;
  for await (const chunk of source.chunks()) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  if (filled !== bytes.length)
    throw new AppError('conflict', 'The value changed while it was being read. Try again.');
  return bytes;
}

const keeps = (lane: Lane, { id, version }: Source) => version !== undefined && lane.kept.get(id) === version;

function laneFor(sources: Source[]): Lane {
  for (const { size } of sources) checkSize(size, decodeLimits().maxBytes);
  if (sources.every(({ size }) => size <= smallBytes)) return pool.quick;
  return (
    pool.heavy.find((lane) => sources.some((source) => keeps(lane, source))) ??
    pool.heavy.toSorted((a, b) => a.load - b.load || a.lastUsed - b.lastUsed)[0]!
  );
}

function perform(lane: Lane, sources: Source[], task: Task, signal?: AbortSignal): Promise<unknown> {
  const keep = lane !== pool.quick;
  const work = async () => {
    if (signal?.aborted) throw new AppError('cancelled', 'The request was abandoned.');
    const inputs: Input[] = [];
    for (const source of sources) {
      const { id, encoding, version } = source;
      const known = keeps(lane, source) || inputs.some((input) => input.id === id);
      inputs.push({ id, encoding, version, bytes: known ? undefined : await readWhole(source) });
    }
    const transfer = inputs.flatMap(({ bytes }) => (bytes ? [bytes.buffer as ArrayBuffer] : []));
    return lane.send({ kind: 'work', inputs, limits: decodeLimits(), keep, task }, transfer);
  };
  return keep ? lane.inTurn(work) : work();
}

/** Decodes the sources on a worker thread, and runs one of `operations` on them there. */
export async function runOperation<Name extends keyof Operations>(
  name: Name,
  sources: Source[],
  request: Parameters<Operations[Name]>[1],
  signal?: AbortSignal,
): Promise<ReturnType<Operations[Name]>> {
  const result = await perform(laneFor(sources), sources, { kind: 'run', name, request }, signal);
  return result as ReturnType<Operations[Name]>;
}

/** A part of a value as a file, written on a worker thread no faster than it is taken. */
export async function* exportValue(
  source: Source,
  path: string,
  format: ExportFormat,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const lane = laneFor([source]);
  // Each download holds its value in memory until it ends.
  let share = lane === pool.quick ? 0 : 1;
  if (pool.largeExports + share > maxLargeExports) {
    throw new AppError(
      'rate_limited',
      `${maxLargeExports} large values are being downloaded. Try again when one ends.`,
    );
  }
  pool.largeExports += share;
  const stream = ++pool.streams;
  const close = () => {
    pool.largeExports -= share;
    share = 0;
    lane.send({ kind: 'close', stream }).catch(() => undefined);
  };
  let stall: NodeJS.Timeout | undefined;
  try {
    let chunk = await perform(lane, [source], { kind: 'export', stream, path, format }, signal);
    for (; chunk; chunk = await lane.send({ kind: 'pull', stream })) {
      stall = setTimeout(close, stalledExportMs).unref();
      yield chunk as Uint8Array;
      clearTimeout(stall);
    }
  } finally {
    clearTimeout(stall);
    close();
  }
}
