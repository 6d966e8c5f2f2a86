import { AppError } from '@/lib/errors';
import { isTime, numberReader } from './elements';
import { countOf, longAxes } from './shape';
import { floatText, typeText } from './text';
import { firstWhere, rises } from './thin';
import type { NumericArray } from './types';
import type { Events } from './views';

const maxTicks = 3000;
const maxBins = 100;

/** Whether the array can be read as the times of events: a vector of numbers that never fall. */
export function areEvents(array: NumericArray): boolean {
  const { shape, dtype, imaginary } = array;
  if (longAxes(shape).length > 1 || imaginary || dtype === 'bool' || isTime(dtype)) return false;
  return countOf(shape) === 0 || rises(numberReader(array), countOf(shape));
}

/** Round edges that cover the range. They depend on nothing else, so that rows can be compared bin by bin. */
function binEdges(from: number, to: number): number[] {
  // Far from zero, doubles cannot tell the edges of narrower bins apart.
  const least = Math.max(to / maxBins - from / maxBins, Math.abs(from) * 1e-14, Math.abs(to) * 1e-14, 1e-12);
  const power = Math.floor(Math.log10(least));
  const digit = [1, 2, 5].find((one) => Number(`${one}e${power}`) >= least) ?? 10;
  // Through text, so that an edge is the double that 0.3 is, and not three times 0.1.
  const edge = (bin: number) => Number(`${bin * digit}e${power}`);
  let bin = Math.floor(from / edge(1)) + 1;
  while (edge(bin) > from) bin--;
  const edges = [edge(bin)];
  while (edges.at(-1)! <= to) edges.push(edge(++bin));
  return edges;
}

/** The events within a range, and how many fall in each of its bins. */
export function eventsOf(array: NumericArray, range: { from?: number; to?: number }): Events {
  if (!areEvents(array)) {
    throw new AppError(
      'unsupported',
      `Events are a vector of numbers in rising order, unlike this ${typeText(array)}.`,
    );
  }
  const [time, length] = [numberReader(array), countOf(array.shape)];
  const { from = length ? time(0) : 0, to = length ? time(length - 1) : from } = range;
  if (to < from) throw new AppError('bad_request', `The range ends at ${to}, before it begins at ${from}.`);
  const firstFrom = (limit: number) => firstWhere(0, length, (index) => time(index) >= limit);
  const start = firstFrom(from);
  const end = firstWhere(start, length, (index) => time(index) > to);

  const stretch = (index: number) => firstFrom(from + (to / maxTicks - from / maxTicks) * index);
  const thinned = end - start > maxTicks;
  const indices = Array.from({ length: Math.min(end - start, maxTicks) }, (_, at) =>
    thinned ? stretch(at) : start + at,
  );
  const edges = binEdges(from, to).filter(Number.isFinite);
  const firsts = edges.map(firstFrom);
  return {
    times: [...new Set(indices)]
      .filter((index) => index < end)
      .map((index) => +floatText(time(index), array.dtype)),
    inRange: end - start,
    thinned,
    edges,
    counts: firsts.slice(1).map((next, bin) => next - firsts[bin]!),
  };
}
