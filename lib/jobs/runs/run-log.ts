import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Context } from '@/lib/catalog/context';
import { AppError } from '@/lib/errors';
import { readPart } from './files';
import { getRun } from './runs';
import { stepFolder } from './store';
import { isActive, type RunLog } from './types';

const bytesPerWorker = 64 * 1024;

function readCursor(after: string): Map<string, number> {
  if (!/^(\d+\.\d+:\d{1,15}(,|$))*$/.test(after))
    throw new AppError('bad_request', '`after` must be the `next` of an earlier answer.');
  return new Map(
    [...after.matchAll(/([\d.]+):(\d+)/g)].map(([, name = '', offset]) => [name, Number(offset)]),
  );
}

/** A progress bar redraws its line after each carriage return. */
const asShown = (text: string): string =>
  stripVTControlCharacters(text)
    .replace(/\r+\n/g, '\n')
    .replace(/(?<![^\n])[^\n]*\r/g, '');

/** What each worker has printed since `after`. With `tail`, a reader that is far behind skips to the end. */
export async function readRunLog(
  context: Context,
  id: string,
  { after = '', tail = false } = {},
): Promise<RunLog> {
  const offsets = readCursor(after);
  const run = await getRun(context, id);
  const chunks: RunLog['chunks'] = [];
  let finished = !isActive(run.status);
  for (const [step, { workers, status }] of run.steps.entries()) {
    for (let worker = 0; worker < workers; worker++) {
      const file = path.join(stepFolder(id, step), `${worker}.log`);
      const start = offsets.get(`${step}.${worker}`) ?? 0;
      let part = await readPart(file, start, bytesPerWorker);
      if (tail && part.size - start > bytesPerWorker) part = await readPart(file, null, bytesPerWorker);
      const { bytes, from, size } = part;
      // Whole lines only, so that no character is cut in two.
      const first = from > start ? bytes.indexOf('\n') + 1 : 0;
      const isLast = !isActive(status) && from + bytes.length >= size;
      const end = isLast
        ? bytes.length
        : bytes.lastIndexOf('\n') + 1 || (bytes.length === bytesPerWorker ? bytes.length : 0);
      if (from + end < size) finished = false;
      if (end === 0) continue;
      chunks.push({
        step,
        worker,
        text: asShown(bytes.toString('utf8', first, end)),
        skippedBytes: from + first - start,
      });
      offsets.set(`${step}.${worker}`, from + end);
    }
  }
  return { chunks, next: [...offsets].map(([name, offset]) => `${name}:${offset}`).join(), finished };
}
