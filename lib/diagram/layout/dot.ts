import { groupBy } from './geometry';
import type { Arrangement, Box, Graph, Point, Rect } from './types';

/** Runs Graphviz's `dot` on a source text and gives its `plain` output. */
export type RunDot = (source: string) => string;

export interface Spacing {
  /** Between neighbours on one rank. */
  boxes: number;
  ranks: number;
  /** The fewest ranks that a link between two groups spans. */
  ranksBetweenGroups?: number;
}

export type Arrange = (graph: Graph, spacing: Spacing) => Arrangement;

export interface Placement {
  boxes: Map<string, Rect>;
  /** The way that Graphviz found between two boxes, as a polyline. */
  wayBetween: (from: string, to: string) => Point[];
}

export const groupPadding = 22;
export const familyPadding = 7;
const pointsPerInch = 72;

/** Past this many boxes, Graphviz gets fewer rounds to untangle and straighten. */
const manyBoxes = 120;

/** Places boxes top-down. Only numbers reach Graphviz, so no name can break its syntax. */
export function place(runDot: RunDot, graph: Graph, spacing: Spacing): Placement {
  const numbers = new Map(graph.boxes.map((box, index) => [box.id, index]));
  const boxes = new Map<string, Rect>();
  const ways = new Map<string, Point[]>();
  const pointOf = (x?: string, y?: string): Point => ({
    x: Number(x) * pointsPerInch,
    y: -Number(y) * pointsPerInch,
  });

  for (const line of runDot(dotSource(graph, spacing, numbers)).split('\n')) {
    const [kind, ...fields] = line.split(' ');
    const box = graph.boxes[Number(fields[0])];
    if (kind === 'node' && box) {
      const { x, y } = pointOf(fields[1], fields[2]);
      boxes.set(box.id, {
        x: x - box.width / 2,
        y: y - box.height / 2,
        width: box.width,
        height: box.height,
      });
    } else if (kind === 'edge') {
      const points = Array.from({ length: Number(fields[2]) }, (_, index) =>
        pointOf(fields[3 + 2 * index], fields[4 + 2 * index]),
      );
      ways.set(`${fields[0]} ${fields[1]}`, points);
    }
  }
  if (boxes.size < graph.boxes.length) throw new Error('Graphviz did not place every table.');
  return { boxes, wayBetween: (from, to) => ways.get(`${numbers.get(from)} ${numbers.get(to)}`) ?? [] };
}

function dotSource({ boxes, links }: Graph, spacing: Spacing, numbers: Map<string, number>): string {
  const inches = (points: number): string => (points / pointsPerInch).toFixed(3);
  const node = (box: Box): string =>
    `${numbers.get(box.id)}[width=${inches(box.width)},height=${inches(box.height)}];`;

  let clusters = 0;
  const nested = (members: Box[], by: 'group' | 'family', margin: number, inner: (boxes: Box[]) => string) =>
    [...groupBy(members, (box) => box[by] ?? null)]
      .map(([name, inside]) =>
        name === null ? inner(inside) : `subgraph cluster${clusters++}{margin=${margin};${inner(inside)}}`,
      )
      .join('\n');
  const families = (members: Box[]): string =>
    nested(members, 'family', familyPadding + 2, (inside) => inside.map(node).join(''));

  const ranks = [...groupBy(boxes, (box) => box.rank)].map(
    ([rank, held]) => `{rank=${rank};${held.map((box) => numbers.get(box.id)).join(';')}}`,
  );
  const pairs = groupBy(links, ({ from, to }) =>
    from === to ? undefined : `${numbers.get(from)}->${numbers.get(to)}`,
  );
  const groupOf = new Map(boxes.map((box) => [box.id, box.group]));
  const edges = [...pairs].map(([pair, parallel]) => {
    const weight = Math.max(...parallel.map((link) => link.weight));
    const crosses = parallel.some(({ from, to }) => groupOf.get(from) !== groupOf.get(to));
    return `${pair}[weight=${weight},minlen=${crosses ? (spacing.ranksBetweenGroups ?? 1) : 1}];`;
  });

  // The newer ranking does better with nested clusters, but holds nothing on the last rank.
  return `digraph{
    newrank=${ranks.length === 0};splines=polyline;nodesep=${inches(spacing.boxes)};ranksep=${inches(spacing.ranks)};
    ${boxes.length > manyBoxes ? 'nslimit=1;mclimit=0.3;' : 'mclimit=2;'}
    node[shape=box,fixedsize=true,label=""];edge[dir=none];
    ${nested(boxes, 'group', groupPadding + 4, families)}
    ${ranks.join('')}
    ${edges.join('')}
  }`;
}
