import { joined } from './layout/geometry';
import type { Curve, Direction, Layout, Rect, Size } from './layout/types';
import { renameId } from './measure';
import type { Scene, SceneEdge, SceneNode } from './scene';

export type PlacedNode<Node extends SceneNode = SceneNode> = Node & { rect: Rect };

export interface PlacedEdge extends SceneEdge {
  curve: Curve;
  labelRect?: Rect;
}

/** The outline of an expanded schema. */
export interface Frame {
  kind: 'frame';
  id: string;
  schema: string;
  rect: Rect;
}

/** A scene with a place for everything: what the screen and the exported pictures both show. */
export interface Drawing extends Size {
  scene: Scene;
  /** The same object for as long as nothing moves. */
  layout: Layout;
  direction: Direction;
  nodes: PlacedNode[];
  edges: PlacedEdge[];
  frames: Frame[];
  /** The patches behind masters and their parts. */
  families: (Rect & { id: string })[];
}

export function drawingOf(scene: Scene, layout: Layout, direction: Direction): Drawing {
  return {
    scene,
    layout,
    direction,
    width: layout.width,
    height: layout.height,
    nodes: scene.nodes.flatMap((node) => {
      const rect = layout.boxes.get(node.id);
      return rect ? { ...node, rect } : [];
    }),
    edges: scene.edges.map((edge) => ({
      ...edge,
      curve: joined([layout.curves.get(edge.id) ?? [], layout.curves.get(renameId(edge)) ?? []]),
      labelRect: layout.boxes.get(renameId(edge)),
    })),
    frames: [...layout.groups].map(([schema, rect]) => ({
      kind: 'frame',
      id: `frame:${schema}`,
      schema,
      rect,
    })),
    families: [...layout.families].map(([id, rect]) => ({ id, ...rect })),
  };
}

export type Heading = 'up' | 'down' | 'left' | 'right';

/** Where an arrow key leads: the nearest node that way, preferring one straight ahead. */
export function nodeToward(nodes: PlacedNode[], from: PlacedNode, heading: Heading): PlacedNode | undefined {
  const sign = heading === 'down' || heading === 'right' ? 1 : -1;
  let nearest: PlacedNode | undefined;
  let least = Infinity;
  for (const node of nodes) {
    const dx = node.rect.x + node.rect.width / 2 - (from.rect.x + from.rect.width / 2);
    const dy = node.rect.y + node.rect.height / 2 - (from.rect.y + from.rect.height / 2);
    const [ahead, aside] = heading === 'up' || heading === 'down' ? [dy * sign, dx] : [dx * sign, dy];
    const cost = ahead + Math.abs(aside) * (heading === 'up' || heading === 'down' ? 1 : 6);
    if (ahead > 2 && cost < least) [nearest, least] = [node, cost];
  }
  return nearest;
}
