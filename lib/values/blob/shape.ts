import type { Order } from './types';

export function countOf(shape: readonly number[]): number {
  // Zero first: the product of the other sizes may overflow to Infinity.
  return shape.includes(0) ? 0 : shape.reduce((product, size) => product * size, 1);
}

/** How many elements apart neighbours along each axis are stored. */
export function stridesOf(shape: readonly number[], order: Order): number[] {
  return shape.map((_, axis) => countOf(order === 'F' ? shape.slice(0, axis) : shape.slice(axis + 1)));
}

/** The subscripts of the element that comes `position`th when read row by row. */
export function subscriptsOf(shape: readonly number[], position: number): number[] {
  const subscripts = new Array<number>(shape.length);
  for (let axis = shape.length - 1, rest = position; axis >= 0; axis--) {
    subscripts[axis] = rest % shape[axis]!;
    rest = Math.floor(rest / shape[axis]!);
  }
  return subscripts;
}

/** Maps a position in reading order, row by row, to where that element is stored. */
export function storageIndexer(shape: readonly number[], order: Order): (position: number) => number {
  if (order === 'C' || longAxes(shape).length < 2) return (position) => position;
  const strides = stridesOf(shape, order);
  return (position) => {
    let index = 0;
    for (let axis = shape.length - 1, rest = position; axis >= 0; axis--) {
      index += (rest % shape[axis]!) * strides[axis]!;
      rest = Math.floor(rest / shape[axis]!);
    }
    return index;
  };
}

/** The axes along which there is more than one element. MATLAB pads vectors and scalars with others. */
export function longAxes(shape: readonly number[]): number[] {
  return shape.flatMap((size, axis) => (size > 1 ? [axis] : []));
}

export function shapeText(shape: readonly number[]): string {
  return shape.join('×');
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((size, axis) => size === b[axis]);
}
