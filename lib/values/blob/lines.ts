import { AppError } from '@/lib/errors';
import { formatCount } from '@/lib/format';
import { fieldOfArray, type ComplexPart } from './numbers';
import { countOf, longAxes } from './shape';
import { defaultLineAxes, linesAtOnce, sliceOffset, type Slice } from './slice';
import { floatText, typeText } from './text';
import { firstWhere, rises, thinLine, thinScatter } from './thin';
import type { NumericArray } from './types';
import type { Lines } from './views';

/** For all lines together, which keeps an answer under 200 KB: an index takes fewer digits than any other x. */
const maxPoints = { byIndex: 5600, against: 3900 };

export interface LinesRequest extends Slice {
  part?: ComplexPart;
  /** The first line, where the second of `axes` gives many. */
  first?: number;
  /** The range of x. */
  from?: number;
  to?: number;
  points?: number;
}

function xReader(against: NumericArray, length: number): (index: number) => number {
  if (longAxes(against.shape).length > 1 || countOf(against.shape) !== length || against.imaginary) {
    const needed = `${formatCount(length)} real numbers`;
    throw new AppError(
      'unsupported',
      `The x axis needs ${needed} in a vector, and was given ${typeText(against)}.`,
    );
  }
  return fieldOfArray(against).read;
}

export function linesOf(array: NumericArray, against: NumericArray | null, request: LinesRequest): Lines {
  const { shape, strides, read } = fieldOfArray(
    array.shape.length ? array : { ...array, shape: [1] },
    request.part,
  );
  const axes = request.axes ?? defaultLineAxes(shape);
  const offset = sliceOffset(shape, strides, axes, request.at);
  const [along = 0, across] = axes;
  const [length, stride] = [shape[along]!, strides[along]!];
  const total = across === undefined ? 1 : shape[across]!;
  const first = Math.min(request.first ?? 0, total - 1);
  const count = Math.min(linesAtOnce, total - first);
  const most = against ? maxPoints.against : maxPoints.byIndex;
  const limit = Math.max(8, Math.floor(Math.min(request.points ?? most, most) / count));
  const { from = -Infinity, to = Infinity } = request;

  const x = against ? xReader(against, length) : (index: number) => index;
  const scatter = against !== null && !rises(x, length);
  const start = scatter ? 0 : firstWhere(0, length, (index) => x(index) >= from);
  const end = scatter ? 0 : firstWhere(start, length, (index) => x(index) > to);
  let [inRange, thinned] = [end - start, false];

  const lines = Array.from({ length: count }, (_, line) => {
    const base = offset + (across === undefined ? 0 : (first + line) * strides[across]!);
    const y = (index: number) => read(base + index * stride);
    // One more point at each end, so that the line runs on to the edge of the plot.
    const points = scatter
      ? thinScatter(x, y, length, from, to, limit)
      : thinLine(x, y, Math.max(0, start - 1), Math.min(length, end + 1), limit);
    const found = 'count' in points ? (points.count as number) : end - start;
    inRange = Math.max(inRange, found);
    thinned ||= points.x.length < found;
    const short = (value: number | null) =>
      value === null || array.imaginary ? value : +floatText(value, array.dtype);
    return {
      label: across === undefined ? '' : String(first + line),
      x: points.x.map((value) => +floatText(value, against?.dtype)),
      y: points.y.map(short),
    };
  });
  return { lines, length, inRange, thinned, scatter };
}
