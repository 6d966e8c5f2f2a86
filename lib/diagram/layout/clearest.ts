import type { Arrange, Spacing } from './dot';
import { boundsOf } from './geometry';
import type { Arrangement, Curve, Graph, Point, Size } from './types';

const mostAttempts = 8;

/** Boxes placed over all attempts, which keeps a layout to about a tenth of a second. */
const boxBudget = 320;

/**
 * Graphviz's result depends much on the order of its input, above all with clusters. A small graph is cheap to
 * place, so it is tried in several orders, and the picture that is easiest to read is kept.
 */
export function clearestOf(graph: Graph, spacing: Spacing, arrange: Arrange, screen: Size): Arrangement {
  const attempts = Math.min(mostAttempts, graph.links.length, Math.floor(boxBudget / graph.boxes.length));
  let best = arrange(graph, spacing);
  // The natural order changes least as tables come and go, so another has to be clearly better.
  let least = attempts > 1 ? 0.9 * clutter(graph, best, screen) : 0;
  for (let attempt = 1; attempt < attempts; attempt++) {
    const reordered = { boxes: shuffled(graph.boxes, attempt), links: shuffled(graph.links, attempt) };
    const other = arrange(reordered, { ...spacing, ranksBetweenGroups: 1 + (attempt % 2) });
    const score = clutter(graph, other, screen);
    if (score < least) [best, least] = [other, score];
  }
  return best;
}

function shuffled<T>(items: T[], seed: number): T[] {
  return items
    .map((item, index) => ({ item, place: Math.sin((index + 1) * 9973 * (seed + 0.5)) }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}

/** In pixels of sideways line that one would accept instead. */
const costs = { crossing: 300, wiggle: 50, ofLength: 0.2 };

function clutter({ links }: Graph, { boxes, groups, curves }: Arrangement, screen: Size): number {
  const lines = links.map(({ id, weight }) => ({ weight, chords: chordsOf(curves.get(id) ?? []) }));
  let cost = 1;
  for (const [index, { weight, chords }] of lines.entries()) {
    for (const [from, to] of chords) {
      const sideways = Math.abs(to.x - from.x);
      cost +=
        sideways * Math.min(weight, 3) +
        costs.ofLength * Math.abs(to.y - from.y) +
        (sideways > 8 ? costs.wiggle : 0);
    }
    for (const other of lines.slice(index + 1)) {
      if (chords.some((a) => other.chords.some((b) => cross(a, b)))) cost += costs.crossing;
    }
  }
  const { width, height } = boundsOf([...boxes.values(), ...groups.values()]);
  const shrinking = Math.max(1, width / screen.width, height / screen.height);
  return cost * shrinking;
}

type Chord = [Point, Point];

function chordsOf(curve: Curve): Chord[] {
  return curve.flatMap((point, index): Chord[] => {
    const start = index % 3 === 0 && curve[index - 3];
    return start ? [[start, point]] : [];
  });
}

function cross([a, b]: Chord, [c, d]: Chord): boolean {
  const side = (p: Point, q: Point, r: Point): number =>
    (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x);
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}
