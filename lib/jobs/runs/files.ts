import { open } from 'node:fs/promises';

/** Up to `most` bytes from `start`, or the last `most` if `start` is null. A missing file is empty. */
export async function readPart(file: string, start: number | null, most: number) {
  const handle = await open(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return null;
    throw error;
  });
  try {
    const size = (await handle?.stat())?.size ?? 0;
    const from = start ?? Math.max(size - most, 0);
    const buffer = Buffer.alloc(Math.max(Math.min(size - from, most), 0));
    const read = await handle?.read(buffer, 0, buffer.length, from);
    return { bytes: buffer.subarray(0, read?.bytesRead ?? 0), from, size };
  } finally {
    await handle?.close();
  }
}
