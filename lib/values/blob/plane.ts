import { AppError } from '@/lib/errors';
import { fieldOfArray, type ComplexPart } from './numbers';
import { countOf, longAxes } from './shape';
import { defaultPlaneAxes, sliceOffset, type Slice } from './slice';
import { statisticsOf } from './statistics';
import type { NumericArray } from './types';
import type { Plane } from './views';

export interface PlaneRequest extends Slice {
  part?: ComplexPart;
  rows?: [number, number];
  columns?: [number, number];
  /** What the ends of the colour scale stand for; by default, the extremes of what is shown. */
  low?: number;
  high?: number;
  colour?: boolean;
  /** The most bytes in the answer. */
  cells?: number;
}

/** The last axis, if the array looks like an RGB or RGBA picture. */
export function colourAxisOf(array: NumericArray): number | null {
  const { shape, dtype } = array;
  const axis = shape.length - 1;
  const large = longAxes(shape).filter((other) => shape[other]! > 4);
  if (![3, 4].includes(shape[axis]!) || large.length < 2 || array.imaginary || !countOf(shape)) return null;
  if (!dtype.startsWith('float')) return dtype === 'uint8' ? axis : null;
  const { min, max } = statisticsOf(array);
  return min !== null && Number(min) >= 0 && Number(max) <= 1 ? axis : null;
}

/** A modest array goes whole. Of a large one, as much as keeps the answer under 200 KB. */
function defaultCells(shape: number[]): number {
  return countOf(shape) <= 2 ** 20 ? 2 ** 20 : 140_000;
}

/** Shrinks the longer side first, so that the few channels of a long recording stay apart. */
function fitted(height: number, width: number, cells: number): [number, number] {
  const longest = 4096;
  const side = Math.max(1, Math.floor(Math.sqrt(cells)));
  const across = Math.min(width, longest, Math.floor(cells / Math.min(height, side)));
  return [Math.min(height, longest, Math.floor(cells / across)), across];
}

function windowOf(size: number, [start, end]: [number, number] = [0, size]): [number, number] {
  if (start >= Math.min(end, size))
    throw new AppError('bad_request', `${start} to ${end} is not within ${size}.`);
  return [start, Math.min(end, size)];
}

/** A matrix as a picture. Where it has more elements than cells, each cell is the mean of the finite ones in it. */
export function planeOf(array: NumericArray, request: PlaneRequest): Plane {
  const { shape, strides, read } = fieldOfArray(array, request.part);
  const colourAxis = request.colour ? colourAxisOf(array) : null;
  const [rowAxis = 0, columnAxis = 1] = request.axes ?? defaultPlaneAxes(shape, colourAxis);
  const shown = [rowAxis, columnAxis, ...(colourAxis === null ? [] : [colourAxis])];
  const offset = sliceOffset(shape, strides, shown, request.at);
  const channels = colourAxis === null ? 1 : shape[colourAxis]!;
  const [rows, columns] = [
    windowOf(shape[rowAxis]!, request.rows),
    windowOf(shape[columnAxis]!, request.columns),
  ];
  const cells = Math.max(1, Math.floor((request.cells ?? defaultCells(shape)) / channels));
  const [height, width] = fitted(rows[1] - rows[0], columns[1] - columns[0], cells);

  const sums = new Float64Array(height * width * channels);
  const counts = new Uint32Array(sums.length);
  // The inner loop follows the order in memory.
  const [inner, outer] = [
    { window: rows, stride: strides[rowAxis]!, size: height, step: width * channels },
    { window: columns, stride: strides[columnAxis]!, size: width, step: channels },
  ]
    .map((axis) => ({ ...axis, length: axis.window[1] - axis.window[0] }))
    .sort((a, b) => a.stride - b.stride);
  const corner = offset + rows[0] * strides[rowAxis]! + columns[0] * strides[columnAxis]!;
  for (let channel = 0; channel < channels; channel++) {
    for (let line = 0; line < outer!.length; line++) {
      const source = corner + line * outer!.stride + (channel && channel * strides[colourAxis!]!);
      const target = channel + Math.floor((line * outer!.size) / outer!.length) * outer!.step;
      for (let index = 0; index < inner!.length; index++) {
        const value = read(source + index * inner!.stride);
        if (!Number.isFinite(value)) continue;
        const cell = target + Math.floor((index * inner!.size) / inner!.length) * inner!.step;
        sums[cell]! += value;
        counts[cell]!++;
      }
    }
  }

  const means = sums.map((sum, cell) => sum / counts[cell]!);
  const finite = means.filter(Number.isFinite);
  const full = array.dtype === 'uint8' ? 255 : 1;
  const low = channels > 1 ? 0 : (request.low ?? finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0));
  const high =
    channels > 1 ? full : (request.high ?? finite.reduce((a, b) => Math.max(a, b), finite[0] ?? 0));
  const top = channels > 1 ? 255 : 254;
  const levels = Buffer.alloc(means.length);
  means.forEach((mean, cell) => {
    const share = high === low ? 0.5 : (mean - low) / (high - low);
    levels[cell] = Number.isNaN(mean) ? 255 : Math.round(Math.min(1, Math.max(0, share)) * top);
  });
  return { width, height, channels, levels: levels.toString('base64'), low, high, rows, columns };
}
