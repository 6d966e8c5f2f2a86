import { setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { crc32 } from 'node:zlib';
import { AppError, isAppError, messageOf } from '@/lib/errors';
import { decompress } from './compression';
import { decodeBlob } from './decode';
import { headers, startsWith } from './format';
import type { Input, Order, Reply } from './messages';
import { decodeNpy } from './npy';
import { exportChunks, operations, type Decoded } from './operations';
import type { DecodeLimits } from './types';

try {
  // On Linux this lowers the one thread, so that pages come first. Elsewhere it would lower the whole server.
  if (process.platform === 'linux') setPriority(19);
} catch {
  // The thread works at any priority.
}

/** The values of the last task that asked for it, so that zooming need not read them again. */
let kept = new Map<string, Decoded>();
const streams = new Map<number, Generator<Uint8Array>>();

function decode({ encoding, bytes: stored, version: expected }: Input, limits: DecodeLimits): Decoded {
  if (!stored) throw new Error('The value is no longer kept');
  const version = `${stored.length}-${crc32(stored).toString(36)}`;
  if (expected && expected !== version) {
    throw new AppError('conflict', 'This value has changed since it was opened. Reload to see the new one.');
  }
  if (encoding === 'raw') return { value: { kind: 'bytes', value: stored }, version, matlab: false };
  if (encoding === 'npy') return { value: decodeNpy(stored), version, matlab: false };
  const bytes = decompress(stored, limits.maxBytes);
  // Inflated once only: a blob inside a blob is no blob that DataJoint reads.
  const value = decodeBlob(startsWith(bytes, headers.compressed) ? bytes.subarray(0, 4) : bytes, limits);
  return { value, version, matlab: startsWith(bytes, headers.matlab) };
}

function pull(stream: number): Uint8Array | null {
  const chunks = streams.get(stream);
  if (!chunks) throw new AppError('timeout', 'The download stalled for too long, and was ended.');
  streams.delete(stream);
  const next = chunks.next();
  if (next.done) return null;
  streams.set(stream, chunks);
  return next.value;
}

function obey(order: Order): unknown {
  if (order.kind !== 'work') return order.kind === 'pull' ? pull(order.stream) : streams.delete(order.stream);
  const { inputs, task, limits } = order;
  const held = new Map(
    inputs.flatMap(({ id, bytes }) => (bytes || !kept.has(id) ? [] : [[id, kept.get(id)!]])),
  );
  if (order.keep) kept = held;
  const values = inputs.map((input) => {
    if (!held.has(input.id)) held.set(input.id, decode(input, limits));
    return held.get(input.id)!;
  });
  if (task.kind === 'run') return operations[task.name](values as never, task.request as never);
  streams.set(task.stream, exportChunks(values[0]!, task.path, task.format));
  return pull(task.stream);
}

parentPort!.on('message', ({ serial, order }: { serial: number; order: Order }) => {
  const outcome: Pick<Reply, 'result' | 'error'> = {};
  try {
    outcome.result = obey(order);
  } catch (error) {
    outcome.error = isAppError(error) ? error.toJSON() : { code: 'internal', message: messageOf(error) };
  }
  const reply: Reply = { serial, ...outcome, kept: [...kept].map(([id, { version }]) => [id, version]) };
  parentPort!.postMessage(
    reply,
    outcome.result instanceof Uint8Array ? [outcome.result.buffer as ArrayBuffer] : [],
  );
});
