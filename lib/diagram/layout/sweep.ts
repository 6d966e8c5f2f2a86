import { contains, curveThrough, pointsAlong } from './geometry';
import type { Curve, Point, Rect } from './types';

/** A downward curve from `start` to `end` that passes as few of the safe `stops` between them as it can. */
export function sweepDown(start: Point, stops: Point[], end: Point, obstacles: Rect[]): Curve {
  const points = [start, ...calmestWay(stops, obstacles), end].filter(
    (point, index, all) => point.y !== all[index - 1]?.y,
  );
  const upright = curveThrough(points);
  const leaning = leaningAtStops(upright);
  const touches = (point: Point): boolean => obstacles.some((rect) => contains(rect, point));
  return !leaning || pointsAlong(leaning).some(touches) ? upright : leaning;
}

/** A curve that keeps heading one way need not stand upright at a stop. Nothing if it has no such stop. */
function leaningAtStops(upright: Curve): Curve | undefined {
  const curve = [...upright];
  let leans = false;
  for (let at = 3; at < curve.length - 3; at += 3) {
    const [before, here, after] = [upright[at - 3], upright[at], upright[at + 3]];
    if (!before || !here || !after) continue;
    const [into, onward] = [
      (here.x - before.x) / (here.y - before.y),
      (after.x - here.x) / (after.y - here.y),
    ];
    if (into * onward <= 0) continue;
    const slope = (2 * into * onward) / (into + onward);
    const along = (toward: Point): Point => {
      const dy = (toward.y - here.y) / 3;
      return { x: here.x + slope * dy, y: here.y + dy };
    };
    [curve[at - 1], curve[at + 1]] = [along(before), along(after)];
    leans = true;
  }
  return leans ? curve : undefined;
}

/** Each stop is a wiggle, which is worth this much flatness of a sweep. */
const stopCost = 400;

/** The stops to keep: as few as will do, and between them no sweep flatter than it must be. */
function calmestWay(stops: Point[], obstacles: Rect[]): Point[] {
  const isClear = (from: Point, to: Point): boolean =>
    !obstacles.some((rect) => sweepTouches(from, to, rect));
  const [first, last] = [stops[0], stops.at(-1)];
  if (first && last && isClear(first, last)) return [first, last];

  const ways: { stop: Point; cost: number; points: Point[] }[] = [];
  for (const stop of stops) {
    let best = { cost: ways.length === 0 ? 0 : Infinity, points: [] as Point[] };
    for (const way of ways) {
      const cost = way.cost + stopCost + (stop.x - way.stop.x) ** 2 / Math.max(1, stop.y - way.stop.y);
      if (cost < best.cost && (way === ways.at(-1) || isClear(way.stop, stop)))
        best = { cost, points: way.points };
    }
    ways.push({ stop, cost: best.cost, points: [...best.points, stop] });
  }
  return ways.at(-1)?.points ?? [];
}

/** The sweep of `curveThrough` moves one way only, so its places at the rectangle's top and bottom decide. */
function sweepTouches(from: Point, to: Point, rect: Rect): boolean {
  if (rect.y >= to.y || rect.y + rect.height <= from.y) return false;
  const [a, b] = [sweepAt(from, to, rect.y), sweepAt(from, to, rect.y + rect.height)];
  return Math.min(a, b) < rect.x + rect.width && Math.max(a, b) > rect.x;
}

function sweepAt(from: Point, to: Point, y: number): number {
  const share = Math.min(1, Math.max(0, (y - from.y) / (to.y - from.y)));
  // The curve's height is the cubic u³ + 0.75u + 0.5 of u = t - 0.5, which has one real root.
  const t = 0.5 + Math.sinh(Math.asinh(4 * share - 2) / 3);
  return from.x + (to.x - from.x) * t * t * (3 - 2 * t);
}
