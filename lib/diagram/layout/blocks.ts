import { groupPadding, type Arrange, type Spacing } from './dot';
import { boundsOf, centreOf, groupBy, joined, padded } from './geometry';
import type { Arrangement, Box, Curve, Graph, Link, Point, Rect } from './types';

/** A group as one box, or a box that is in no group. */
interface Block extends Graph {
  id: string;
  group?: string;
}

/** The pieces of a link between blocks: out of one, across, and into the other. */
interface Crossing {
  link: Link;
  reversed: boolean;
  upper: Block;
  lower: Block;
  exit: string;
  entry: string;
}

/**
 * Lays out each group alone and then the groups as boxes. Graphviz takes many seconds over hundreds of tables
 * in clusters, and stretches each cluster over the whole picture; this takes time in proportion to the tables.
 * Links leave and enter a group through gates on its frame.
 */
export function layOutInBlocks(graph: Graph, spacing: Spacing, arrange: Arrange): Arrangement {
  const blocks = [
    ...groupBy(graph.boxes, (box) => (box.group === undefined ? box.id : `group:${box.group}`)),
  ].map(([id, boxes]): Block => ({
    id,
    group: boxes[0]?.group,
    boxes: boxes.map((box) => ({ ...box, group: undefined })),
    links: [],
  }));
  const crossings = splitLinks(graph.links, blocks);
  const inner = new Map(blocks.map((block) => [block, layOutBlock(block, spacing, arrange)]));
  const gateOffset = (block: Block, gate: string): number | undefined => {
    const { parts, frame } = inner.get(block) ?? {};
    const rect = parts?.boxes.get(gate);
    return rect && frame && centreOf(rect).x - frame.x;
  };

  const trunks = new Map(
    crossings.map(({ upper, lower, exit, entry }): [string, Link] => [
      entry,
      {
        id: entry,
        from: upper.id,
        to: lower.id,
        weight: 1,
        fromOffset: gateOffset(upper, exit),
        toOffset: gateOffset(lower, entry),
      },
    ]),
  );
  const outer = arrange(
    {
      boxes: [...inner].map(([{ id }, { frame }]) => ({ id, width: frame.width, height: frame.height })),
      links: [...trunks.values()],
    },
    { boxes: spacing.boxes * 3, ranks: spacing.ranks * 2.5 },
  );

  const whole: Arrangement = { boxes: new Map(), groups: new Map(), families: new Map(), curves: new Map() };
  for (const [block, { parts, frame }] of inner) {
    const place = outer.boxes.get(block.id) ?? frame;
    const moved = <T extends Point>(shape: T): T => ({
      ...shape,
      x: shape.x + place.x - frame.x,
      y: shape.y + place.y - frame.y,
    });
    if (block.group !== undefined) whole.groups.set(block.group, place);
    for (const { id, rank } of block.boxes)
      if (!rank) whole.boxes.set(id, moved(parts.boxes.get(id) ?? frame));
    for (const [id, rect] of parts.families) whole.families.set(id, moved(rect));
    for (const [id, curve] of parts.curves) whole.curves.set(id, curve.map(moved));
  }
  for (const { link, reversed, exit, entry } of crossings) {
    const pieces = [whole.curves.get(exit), outer.curves.get(entry), whole.curves.get(link.id)];
    const curve: Curve = joined(pieces.filter((piece) => piece !== undefined));
    whole.curves.set(link.id, reversed ? curve.reverse() : curve);
  }
  for (const { exit } of crossings) whole.curves.delete(exit);
  return whole;
}

/** Hands each block its own links, and gates for those that leave or enter it. */
function splitLinks(links: Link[], blocks: Block[]): Crossing[] {
  const blockOf = new Map(blocks.flatMap((block) => block.boxes.map((box) => [box.id, block] as const)));
  const ends = links.flatMap((link) => {
    const [from, to] = [blockOf.get(link.from), blockOf.get(link.to)];
    return from && to ? { link, from, to } : [];
  });
  const order = blockOrder(blocks, ends);
  const gates = new Set<string>();
  const addGate = (block: Block, id: string, rank: Box['rank']): boolean => {
    if (gates.has(id)) return false;
    gates.add(id);
    block.boxes.push({ id, rank, width: 1, height: 1 });
    return true;
  };

  return ends.flatMap(({ link, from, to }) => {
    if (from === to) {
      from.links.push(link);
      return [];
    }
    // Schemas may depend on each other both ways. Such a link is laid out backwards and then turned round.
    const reversed = (order.get(from) ?? 0) > (order.get(to) ?? 0);
    const [upper, lower, top, bottom] = reversed
      ? [to, from, link.to, link.from]
      : [from, to, link.from, link.to];
    const [exit, entry] = [JSON.stringify(['exit', top]), JSON.stringify(['entry', top, lower.id])];
    if (upper.group !== undefined && addGate(upper, exit, 'sink')) {
      upper.links.push({ id: exit, from: top, to: exit, weight: 1 });
    }
    if (lower.group !== undefined) {
      addGate(lower, entry, 'source');
      lower.links.push({ id: link.id, from: entry, to: bottom, weight: 1 });
    }
    return { link, reversed, upper, lower, exit, entry };
  });
}

/** Parents before children, as far as cycles allow. */
function blockOrder(blocks: Block[], links: { from: Block; to: Block }[]): Map<Block, number> {
  const incoming = groupBy(links, (link) => link.to);
  const order = new Map<Block, number>();
  const seen = new Set<Block>();
  const visit = (block: Block): void => {
    if (seen.has(block)) return;
    seen.add(block);
    for (const { from } of incoming.get(block) ?? []) visit(from);
    order.set(block, order.size);
  };
  blocks.forEach(visit);
  return order;
}

function layOutBlock(block: Block, spacing: Spacing, arrange: Arrange): { parts: Arrangement; frame: Rect } {
  if (block.group === undefined) {
    const boxes = new Map(block.boxes.map(({ id, width, height }) => [id, { x: 0, y: 0, width, height }]));
    const parts = { boxes, groups: new Map(), families: new Map(), curves: new Map() };
    return { parts, frame: boundsOf(boxes.values()) };
  }
  const parts = arrange(block, spacing);
  const shapes = block.boxes.flatMap(({ id, rank }) => {
    const rect = parts.boxes.get(id);
    return rect ? padded(rect, rank ? 0 : groupPadding + 4) : [];
  });
  const { x, width } = padded(boundsOf([...parts.curves.values()].flat()), groupPadding);
  const frame = boundsOf(shapes);
  return { parts, frame: parts.curves.size > 0 ? boundsOf([frame, { x, width, y: frame.y }]) : frame };
}
