import type { Placement } from './dot';
import { boundsOf, centreOf, contains, groupBy, overlap, padded } from './geometry';
import { sweepDown } from './sweep';
import type { Box, Curve, Graph, Link, Point, Rect } from './types';

/** The height taken by one rank of boxes. Between two bands there is nothing to run into. */
interface Band {
  top: number;
  middle: number;
  bottom: number;
  rects: Rect[];
}

interface End {
  box: Box;
  rect: Rect;
  band: Band;
  x: number;
  fixed: boolean;
  /** No other link meets this side of the box. */
  alone?: boolean;
}

interface Route {
  link: Link;
  upper: End;
  lower: End;
  /** Where it passes each band between its ends. */
  lanes: { x: number; band: Band }[];
}

const clearance = 6;
const portSpacing = 13;

/**
 * Turns Graphviz's polylines into flowing curves. Each runs straight through the gaps that Graphviz left for it
 * in the ranks and bends only between them; then it is let go wherever a wider sweep touches nothing.
 */
export function routeLinks(graph: Graph, placement: Placement, frames: Rect[]): Map<string, Curve> {
  const bands = bandsOf([...placement.boxes.values()]);
  const bandOfRect = new Map(bands.flatMap((band) => band.rects.map((rect) => [rect, band] as const)));
  const boxes = new Map(graph.boxes.map((box) => [box.id, box]));
  const endAt = (id: string, offset: number | undefined): End => {
    const [box, rect] = [boxes.get(id), placement.boxes.get(id)];
    const band = rect && bandOfRect.get(rect);
    if (!box || !rect || !band) throw new Error(`A link ends at ${id}, which has no place.`);
    return { box, rect, band, x: rect.x + (offset ?? rect.width / 2), fixed: offset !== undefined };
  };

  const curves = new Map<string, Curve>();
  const routes: Route[] = [];
  for (const link of graph.links) {
    const [from, to] = [endAt(link.from, link.fromOffset), endAt(link.to, link.toOffset)];
    if (from.band === to.band) {
      curves.set(link.id, loop(from, to));
      continue;
    }
    const [upper, lower] = from.band.middle < to.band.middle ? [from, to] : [to, from];
    const way = placement.wayBetween(link.from, link.to);
    const lanes = bands
      .filter((band) => band.middle > upper.band.middle && band.middle < lower.band.middle)
      .map((band) => ({ x: freeLane(band, crossing(way, band.middle) ?? upper.x), band }));
    routes.push({ link, upper, lower, lanes });
  }

  spreadPorts(routes, 'upper', (route) => route.lanes[0]?.x ?? centreOf(route.lower.rect).x);
  spreadPorts(routes, 'lower', (route) => route.lanes.at(-1)?.x ?? route.upper.x);

  for (const route of routes) {
    straighten(route);
    const curve = curveOf(route, frames);
    curves.set(route.link.id, route.upper.box.id === route.link.from ? curve : curve.reverse());
  }
  return curves;
}

function bandsOf(rects: Rect[]): Band[] {
  const bands: Band[] = [];
  for (const rect of rects.toSorted((a, b) => centreOf(a).y - centreOf(b).y)) {
    const middle = centreOf(rect).y;
    let band = bands.at(-1);
    if (!band || middle - band.middle > 2)
      bands.push((band = { top: middle, middle, bottom: middle, rects: [] }));
    band.top = Math.min(band.top, rect.y);
    band.bottom = Math.max(band.bottom, rect.y + rect.height);
    band.rects.push(rect);
  }
  return bands;
}

/** A reference to the table itself, which only SQL can declare. */
function loop(from: End, to: End): Curve {
  const start = { x: from.x + 10, y: from.rect.y + from.rect.height };
  const end = { x: to.x - 10, y: to.rect.y + to.rect.height };
  return [start, { x: start.x + 8, y: start.y + 24 }, { x: end.x - 8, y: end.y + 24 }, end];
}

function crossing(way: Point[], y: number): number | undefined {
  for (const [index, b] of way.entries()) {
    const a = way[index - 1];
    if (a && a.y !== b.y && (a.y - y) * (b.y - y) <= 0) return a.x + ((b.x - a.x) * (y - a.y)) / (b.y - a.y);
  }
  return undefined;
}

function freeLane(band: Band, x: number): number {
  const blocking = band.rects.find((rect) => x > rect.x - clearance && x < rect.x + rect.width + clearance);
  if (!blocking) return x;
  return x < centreOf(blocking).x ? blocking.x - clearance : blocking.x + blocking.width + clearance;
}

/** Gives the links on one side of a box a place each, in the order in which they head off. */
function spreadPorts(routes: Route[], side: 'upper' | 'lower', heading: (route: Route) => number): void {
  for (const [rect, sharing] of groupBy(routes, (route) =>
    route[side].fixed ? undefined : route[side].rect,
  )) {
    for (const route of sharing) route[side].alone = sharing.length === 1;
    const step = Math.min(portSpacing, (rect.width * 0.7) / sharing.length);
    sharing
      .sort((a, b) => heading(a) - heading(b))
      .forEach((route, index) => (route[side].x += (index - (sharing.length - 1) / 2) * step));
  }
}

/** A link that is nearly straight becomes so, if one of its ends is free to move. */
function straighten({ upper, lower }: Route): void {
  const [free, held] = lower.alone ? [lower, upper] : [upper, lower];
  if (free.alone && Math.abs(free.x - held.x) < Math.min(portSpacing * 1.1, free.rect.width / 3))
    free.x = held.x;
}

/** How far inside its rectangle a rounded outline lies at the port. */
function inset({ box: { corner }, rect, x }: End): number {
  if (!corner) return 0;
  const intoCorner = Math.abs(x - centreOf(rect).x) - (rect.width / 2 - corner.width);
  return intoCorner <= 0
    ? 0
    : corner.height * (1 - Math.sqrt(1 - Math.min(1, intoCorner / corner.width) ** 2));
}

/** A link ends with a straight piece this long, on which its marks sit. */
const straightEnd = 9;

function curveOf({ upper, lower, lanes }: Route, frames: Rect[]): Curve {
  const start = { x: upper.x, y: upper.rect.y + upper.rect.height - inset(upper) };
  const end = { x: lower.x, y: lower.rect.y + inset(lower) };
  const stops = [
    { x: start.x, y: upper.rect.y + upper.rect.height },
    { x: start.x, y: upper.band.bottom },
    ...lanes.flatMap(({ x, band }) => [
      { x, y: band.top },
      { x, y: band.bottom },
    ]),
    { x: end.x, y: lower.band.top - straightEnd },
    { x: end.x, y: lower.rect.y - straightEnd },
  ];

  const reach = padded(boundsOf(stops), 1);
  const obstacles = [upper.band, ...lanes.map((lane) => lane.band), lower.band]
    .flatMap((band) => band.rects)
    .filter((rect) => rect !== upper.rect && rect !== lower.rect)
    .concat(frames.filter((frame) => !contains(frame, start) && !contains(frame, end)))
    .map((rect) => padded(rect, clearance - 1))
    .filter((rect) => overlap(rect, reach));

  return sweepDown(start, stops, end, obstacles);
}
