import { AppError } from '@/lib/errors';
import { countOf, longAxes, shapeText } from './shape';

// Which part of an array of many dimensions is shown. The browser uses these too.

export const linesAtOnce = 8;

export interface Slice {
  /** The axes that are shown. */
  axes?: number[];
  /** An index for each axis; those of the shown axes do not matter. */
  at?: number[];
}

/** The axes of a picture's rows and columns: the first two if only they are alike, as in MATLAB's stacks. */
export function defaultPlaneAxes(shape: number[], colourAxis: number | null = null): [number, number] {
  const long = longAxes(shape).filter((axis) => axis !== colourAxis);
  if (long.length < 2) return long[0] ? [0, long[0]] : [0, 1];
  const [a, b, y, z] = [long[0]!, long[1]!, long.at(-2)!, long.at(-1)!];
  return shape[a] === shape[b] && shape[y] !== shape[z] ? [a, b] : [y, z];
}

/** The axis that lines run along, which is the longest, and then the one that tells them apart. */
export function defaultLineAxes(shape: number[]): number[] {
  const long = longAxes(shape).sort((a, b) => shape[b]! - shape[a]! || b - a);
  return long.length ? long.slice(0, 2) : [0];
}

/** Where the slice begins, in elements. */
export function sliceOffset(shape: number[], strides: number[], axes: number[], at: number[] = []): number {
  if (!countOf(shape)) throw new AppError('unsupported', 'The array is empty.');
  if (new Set(axes).size < axes.length || axes.some((axis) => axis >= shape.length)) {
    throw new AppError(
      'bad_request',
      `An array of ${shapeText(shape) || 'no dimensions'} has no axes ${axes.join(', ')}.`,
    );
  }
  return shape.reduce((offset, size, axis) => {
    const index = axes.includes(axis) ? 0 : (at[axis] ?? 0);
    if (index >= size)
      throw new AppError('bad_request', `Axis ${axis} has no index ${index}: it has ${size}.`);
    return offset + index * strides[axis]!;
  }, 0);
}
