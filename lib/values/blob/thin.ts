type Read = (index: number) => number;

export interface Points {
  x: number[];
  y: (number | null)[];
}

/**
 * At most about `limit` of the points from `start` up to `end`, whose x must not fall. Each stretch of x keeps
 * its lowest and its highest point, so no peak is lost. A stretch without a finite point becomes a gap.
 */
export function thinLine(x: Read, y: Read, start: number, end: number, limit: number): Points {
  const points: Points = { x: [], y: [] };
  let last = -1;
  const keep = (index: number) => {
    if (index <= last) return;
    last = index;
    points.x.push(x(index));
    points.y.push(Number.isFinite(y(index)) ? y(index) : null);
  };
  if (end - start <= limit) {
    for (let index = start; index < end; index++) keep(index);
    return points;
  }

  const stretches = Math.max(1, Math.floor((limit - 2) / 2));
  const [from, to] = [x(start), x(end - 1)];
  keep(start);
  for (let stretch = 1, index = start; stretch <= stretches; stretch++) {
    const edge = from + ((to - from) * stretch) / stretches;
    const stop = stretch === stretches ? end : firstWhere(index, end, (at) => x(at) >= edge);
    if (stop === index) continue;
    let [low, high, lowAt, highAt] = [Infinity, -Infinity, index, index];
    for (; index < stop; index++) {
      const value = y(index);
      if (value < low && value !== -Infinity) {
        low = value;
        lowAt = index;
      }
      if (value > high && value !== Infinity) {
        high = value;
        highAt = index;
      }
    }
    keep(Math.min(lowAt, highAt));
    keep(Math.max(lowAt, highAt));
  }
  keep(end - 1);
  return points;
}

/** Whether the numbers are finite and never fall. */
export function rises(x: Read, length: number): boolean {
  for (let index = 1; index < length; index++) if (!(x(index) >= x(index - 1))) return false;
  return Number.isFinite(x(0)) && Number.isFinite(x(length - 1));
}

/** The first index from `start` that passes a test which, once passed, stays passed; `end` if none does. */
export function firstWhere(start: number, end: number, passes: (index: number) => boolean): number {
  while (start < end) {
    const middle = Math.floor((start + end) / 2);
    if (passes(middle)) end = middle;
    else start = middle + 1;
  }
  return start;
}

/** For an x in any order: one point from each square of a grid that has any, and the extremes. Sorted by x. */
export function thinScatter(x: Read, y: Read, length: number, from: number, to: number, limit: number) {
  const visit = (see: (index: number, across: number, up: number) => void) => {
    for (let index = 0; index < length; index++) {
      const [across, up] = [x(index), y(index)];
      if (across >= from && across <= to && Number.isFinite(across) && Number.isFinite(up))
        see(index, across, up);
    }
  };
  let [count, left, right, low, high, lowAt, highAt] = [0, Infinity, -Infinity, Infinity, -Infinity, 0, 0];
  visit((index, across, up) => {
    count++;
    left = Math.min(left, across);
    right = Math.max(right, across);
    if (up < low) [low, lowAt] = [up, index];
    if (up > high) [high, highAt] = [up, index];
  });

  const side = Math.max(1, Math.floor(Math.sqrt(limit - 2)));
  const step = (value: number, min: number, max: number) =>
    Math.min(side - 1, Math.floor(((value - min) / (max - min)) * side) || 0);
  const squares = new Map<number, number>();
  visit((index, across, up) => {
    squares.set(count <= limit ? index : step(across, left, right) * side + step(up, low, high), index);
  });
  const kept = [...new Set([...squares.values(), ...(count ? [lowAt, highAt] : [])])].sort(
    (a, b) => x(a) - x(b),
  );
  return { x: kept.map(x), y: kept.map(y), count };
}
