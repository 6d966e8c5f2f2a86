import { layOutInBlocks } from './blocks';
import { clearestOf } from './clearest';
import { familyPadding, groupPadding, place, type RunDot, type Spacing } from './dot';
import { boundsOf, groupBy, padded } from './geometry';
import { routeLinks } from './route';
import type { Arrangement, Direction, Graph, Layout, LayoutRequest, Point, Rect, Size } from './types';

const spacings: Record<Direction, Spacing> = {
  down: { boxes: 16, ranks: 48 },
  right: { boxes: 14, ranks: 44 },
};

/** A typical canvas. The real one is not asked, so that a link gives everyone the same picture. */
const screen: Size = { width: 1200, height: 800 };

/** With more boxes than this, each schema is laid out by itself. */
const mostBoxesInOneGo = 90;

/** Gives every box a place and every link a curve, within a picture whose top left corner is the origin. */
export function layOut(runDot: RunDot, request: LayoutRequest): Layout {
  // All the work is done top-down. Left-right is the same picture, mirrored in its diagonal.
  const mirror = request.direction === 'right';
  const size = ({ width, height }: Size): Size =>
    mirror ? { width: height, height: width } : { width, height };
  const graph: Graph = {
    boxes: request.boxes.map((box) => ({ ...box, ...size(box), corner: box.corner && size(box.corner) })),
    links: request.links,
  };

  const spacing = spacings[request.direction];
  const inOneGo = (part: Graph, partSpacing: Spacing) => layOutInOneGo(runDot, part, partSpacing);
  const best = (wanted: Spacing) => clearestOf(graph, wanted, inOneGo, size(screen));
  const grouped = graph.boxes.filter((box) => box.group !== undefined).length;
  const manyCollapsed = graph.boxes.length - grouped > 12;
  const { boxes, groups, families, curves } =
    grouped === 0
      ? best({ ...spacing, ranks: spacing.ranks * (graph.boxes.length > 16 ? 1 : 0.8) })
      : graph.boxes.length > mostBoxesInOneGo || manyCollapsed
        ? layOutInBlocks(graph, spacing, inOneGo)
        : best(spacing);

  const bounds = boundsOf([...boxes.values(), ...groups.values(), ...[...curves.values()].flat()]);
  const point = ({ x, y }: Point): Point =>
    mirror ? { x: y - bounds.y, y: x - bounds.x } : { x: x - bounds.x, y: y - bounds.y };
  const rects = (placed: Map<string, Rect>): Map<string, Rect> =>
    new Map([...placed].map(([id, rect]) => [id, { ...point(rect), ...size(rect) }]));
  return {
    ...size(bounds),
    boxes: rects(boxes),
    groups: rects(groups),
    families: rects(families),
    curves: new Map([...curves].map(([id, curve]) => [id, curve.map(point)])),
  };
}

function layOutInOneGo(runDot: RunDot, graph: Graph, spacing: Spacing): Arrangement {
  const placement = place(runDot, graph, spacing);
  const frames = (by: 'group' | 'family', padding: number): Map<string, Rect> =>
    new Map(
      [...groupBy(graph.boxes, (box) => box[by])].map(([name, members]) => {
        const rects = members.flatMap(({ id, family }) => {
          const rect = placement.boxes.get(id);
          return rect ? padded(rect, by === 'group' && family ? familyPadding : 0) : [];
        });
        return [name, padded(boundsOf(rects), padding)];
      }),
    );
  const [groups, families] = [frames('group', groupPadding), frames('family', familyPadding)];
  const curves = routeLinks(graph, placement, [...groups.values(), ...families.values()]);
  return { boxes: placement.boxes, groups, families, curves };
}
