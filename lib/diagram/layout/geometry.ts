import type { Curve, Point, Rect } from './types';

export const centreOf = (rect: Rect): Point => ({ x: rect.x + rect.width / 2, y: rect.y + rect.height / 2 });

export const contains = (rect: Rect, { x, y }: Point): boolean =>
  x > rect.x && x < rect.x + rect.width && y > rect.y && y < rect.y + rect.height;

export const overlap = (a: Rect, b: Rect): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

export const padded = ({ x, y, width, height }: Rect, by: number): Rect => ({
  x: x - by,
  y: y - by,
  width: width + 2 * by,
  height: height + 2 * by,
});

export function boundsOf(shapes: Iterable<Point & Partial<Rect>>): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width = 0, height = 0 } of shapes) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return left === Infinity
    ? { x: 0, y: 0, width: 0, height: 0 }
    : { x: left, y: top, width: right - left, height: bottom - top };
}

/** Leaves each point, and reaches the next, heading straight down. */
export function curveThrough(points: Point[]): Curve {
  return points.flatMap((point, index) => {
    const previous = points[index - 1];
    if (!previous) return [point];
    const y = (previous.y + point.y) / 2;
    return [{ x: previous.x, y }, { x: point.x, y }, point];
  });
}

/** One curve after another, with a straight line over any gap between them. */
export function joined(curves: Curve[]): Curve {
  return curves.reduce((whole, curve) => {
    const [end, start] = [whole.at(-1), curve[0]];
    return end && start ? [...whole, end, start, ...curve] : [...whole, ...curve];
  }, []);
}

/** Points of the curve that are at most about ten pixels apart. */
export function pointsAlong(curve: Curve): Point[] {
  const points: Point[] = [];
  for (let at = 0; ; at += 3) {
    const [a, b, c, d] = curve.slice(at, at + 4);
    if (!a || !b || !c || !d) return points;
    const steps = Math.ceil(Math.hypot(d.x - a.x, d.y - a.y) / 6) + 1;
    for (let step = 0; step <= steps; step++) {
      const [t, u] = [step / steps, 1 - step / steps];
      const along = (axis: 'x' | 'y'): number =>
        u * u * u * a[axis] + 3 * u * t * (u * b[axis] + t * c[axis]) + t * t * t * d[axis];
      points.push({ x: along('x'), y: along('y') });
    }
  }
}

/** The same curve as pieces that each reach no further than about `reach`. */
export function piecesOf(curve: Curve, reach: number): Curve[] {
  const { width, height } = boundsOf(curve);
  if (width + height <= reach) return [curve];
  const [a, b, c, d, more] = curve;
  if (!a || !b || !c || !d) return [curve];
  const joint = 3 * Math.floor((curve.length - 1) / 6);
  const mid = (p: Point, q: Point): Point => ({ x: (p.x + q.x) / 2, y: (p.y + q.y) / 2 });
  const [ab, bc, cd] = [mid(a, b), mid(b, c), mid(c, d)];
  const [abc, bcd] = [mid(ab, bc), mid(bc, cd)];
  const halves = more
    ? [curve.slice(0, joint + 1), curve.slice(joint)]
    : [
        [a, ab, abc, mid(abc, bcd)],
        [mid(abc, bcd), bcd, cd, d],
      ];
  return halves.flatMap((half) => piecesOf(half, reach));
}

export function pathData(curve: Curve): string {
  const text = curve.map(({ x, y }) => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`);
  return `M${text[0]}C${text.slice(1).join(' ')}`;
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key | undefined): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
