import { widthOf } from './elements';
import { countOf, longAxes, storageIndexer } from './shape';
import type { NumericArray, Order } from './types';

/** The real or imaginary parts side by side, little-endian, in `order`. Copies only if they are not so already. */
export function packElements(array: NumericArray, bytes: Uint8Array, order: Order): Uint8Array {
  const width = widthOf(array.dtype);
  const count = countOf(array.shape);
  const step = array.stride ?? width;
  const inOrder = order === array.order || longAxes(array.shape).length < 2;
  if (inOrder && step === width && !array.bigEndian) return bytes.subarray(0, count * width);

  const source = storageIndexer(array.shape, inOrder ? 'C' : array.order);
  const target = storageIndexer(array.shape, inOrder ? 'C' : order);
  const packed = new Uint8Array(count * width);
  for (let position = 0; position < count; position++) {
    const from = source(position) * step;
    const to = target(position) * width;
    for (let byte = 0; byte < width; byte++) {
      packed[to + byte] = bytes[from + (array.bigEndian ? width - 1 - byte : byte)]!;
    }
  }
  return packed;
}

export function columnMajor<Item>(items: Item[], shape: number[], order: Order): Item[] {
  if (order === 'F') return items;
  const target = storageIndexer(shape, 'F');
  const ordered = new Array<Item>(items.length);
  items.forEach((item, position) => (ordered[target(position)] = item));
  return ordered;
}
