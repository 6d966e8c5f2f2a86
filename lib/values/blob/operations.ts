import { AppError } from '@/lib/errors';
import { csvOf } from './csv';
import { differencesOf } from './diff';
import { editableJson } from './editable';
import { eventsOf } from './events';
import { figureJson } from './figure';
import { linesOf, type LinesRequest } from './lines';
import { npyOf } from './npy-writer';
import { asNumbers } from './numbers';
import { partViewOf } from './part-view';
import { stepsOf } from './path';
import { plainJson } from './plain-json';
import { planeOf, type PlaneRequest } from './plane';
import { previewOf } from './preview';
import { cellsOf, type CellsRequest } from './table';
import { typeText } from './text';
import { resolvePath } from './tree';
import type { NumericArray, Value } from './types';

export interface Decoded {
  value: Value;
  /** Tells this content from any other that the same cell has held. */
  version: string;
  /** It has the header that MATLAB reads. */
  matlab: boolean;
}

type One = [Decoded];
type At<Request = unknown> = Request & { path: string };

const partOf = ({ value }: Decoded, path: string) => resolvePath(value, stepsOf(path));

function numbersAt(decoded: Decoded, path: string): NumericArray {
  const part = partOf(decoded, path);
  const numbers = asNumbers(part);
  if (!numbers)
    throw new AppError('unsupported', `Only numbers can be plotted, and this is ${typeText(part)}.`);
  return numbers;
}

/** What a worker can do with decoded values. Only the small answers cross back to the request thread. */
export const operations = {
  view: ([decoded]: One, { path, first }: At<{ first?: number }>) => ({
    version: decoded.version,
    matlab: decoded.matlab,
    part: partViewOf(decoded.value, path, first),
  }),
  preview: ([{ value }]: One, _: object) => previewOf(value),
  lines: ([y, x]: [Decoded, Decoded?], request: At<LinesRequest & { xPath: string }>) =>
    linesOf(numbersAt(y, request.path), x ? numbersAt(x, request.xPath) : null, request),
  events: ([decoded]: One, request: At<{ from?: number; to?: number }>) =>
    eventsOf(numbersAt(decoded, request.path), request),
  plane: ([decoded]: One, request: At<PlaneRequest>) => planeOf(numbersAt(decoded, request.path), request),
  cells: ([decoded]: One, request: At<CellsRequest>) =>
    cellsOf(partOf(decoded, request.path), request.path, request),
  figure: ([decoded]: One, { path }: At) => figureJson(partOf(decoded, path)),
  differences: ([left, right]: [Decoded, Decoded], { path }: At) =>
    differencesOf(partOf(left, path), partOf(right, path), path),
  editable: ([{ value, matlab }]: One, _: object) => editableJson(value, matlab),
};

export type Operations = typeof operations;

const writers = { json: plainJson, csv: csvOf, npy: npyOf };
export type ExportFormat = keyof typeof writers;

const chunkBytes = 2 ** 19;

/** A part of a value as a file, in chunks that each own their memory. */
export function* exportChunks(decoded: Decoded, path: string, format: ExportFormat): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let text = '';
  for (const piece of writers[format](partOf(decoded, path))) {
    if (typeof piece !== 'string') {
      for (let at = 0; at < piece.length; at += chunkBytes)
        yield new Uint8Array(piece.subarray(at, at + chunkBytes));
    } else if ((text += piece).length >= chunkBytes) {
      yield encoder.encode(text);
      text = '';
    }
  }
  if (text) yield encoder.encode(text);
}
