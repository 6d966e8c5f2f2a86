import { decompressHead } from './compression';
import { Cursor } from './cursor';
import { dtypeText } from './elements';
import { isFigure } from './figure';
import { charClass, codes, dtypeOfClass } from './format';
import { linesOf } from './lines';
import { readNpyHeader } from './npy';
import { asNumbers } from './numbers';
import { planeOf } from './plane';
import { countOf, longAxes } from './shape';
import { inlineText, shapedText, typeText } from './text';
import type { NumericArray, Order, Value } from './types';
import type { Preview } from './views';

/** What a table's cell shows of a value. */
export function previewOf(value: Value): Omit<Preview, 'bytes'> {
  if (isFigure(value)) return { type: 'Plotly figure' };
  const type = typeText(value);
  const numbers = asNumbers(value);
  if (!numbers || countOf(numbers.shape) <= 4) return { type, text: inlineText(value, 60) };
  if (longAxes(numbers.shape).length < 2) return { type, spark: sparkOf(numbers) };
  const at = numbers.shape.map((size) => Math.floor(size / 2));
  return { type, thumbnail: planeOf(numbers, { at, colour: true, cells: 1600 }) };
}

function sparkOf(vector: NumericArray): (number | null)[] {
  const { y } = linesOf(vector, null, { points: 100 }).lines[0]!;
  const finite = y.filter((height) => height !== null);
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const share = (height: number) => (high > low ? (height / 2 - low / 2) / (high / 2 - low / 2) : 0.5);
  return y.map((height) => (height === null ? null : Math.round(share(height) * 100)));
}

export interface Outline {
  type: string;
  /** If the whole value is one array of real numbers: what they are, and where they begin once decompressed. */
  array?: Pick<NumericArray, 'dtype' | 'shape'> & { order: Order; start: number };
}

/** What the first bytes of a blob tell about it. */
export function blobOutline(head: Uint8Array, storedSize: number): Outline {
  const bytes = decompressHead(head, storedSize);
  // The upper half of a 64-bit count of dimensions is zero; in a 32-bit blob the first size stands there.
  const cursor = new Cursor(bytes, 4, bytes.subarray(9, 13).some(Boolean) ? 4 : 8);
  const code = cursor.uint8();
  const name = Object.entries(codes).find(([, known]) => known === code)?.[0] ?? 'blob';
  if (name === 'cell' || name === 'struct') return { type: shapedText(name, cursor.shape()) };
  if (name !== 'array') return { type: name };
  const [shape, classId, complex] = [cursor.shape(), cursor.uint32(), cursor.uint32()];
  const dtype = dtypeOfClass.get(classId);
  if (!dtype) return { type: shapedText(classId === charClass ? 'char' : 'object', shape) };
  return {
    type: shapedText(dtypeText({ dtype, imaginary: complex }), shape),
    array: complex ? undefined : { dtype, shape, order: 'F', start: cursor.position },
  };
}

export function npyOutline(head: Uint8Array): Outline {
  const { layout, shape } = readNpyHeader(head);
  if (layout.kind !== 'number')
    return { type: shapedText(layout.kind === 'text' ? 'str' : 'records', shape) };
  return { type: shapedText(dtypeText({ dtype: layout.dtype, imaginary: layout.complex }), shape) };
}
