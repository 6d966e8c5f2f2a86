import type { Tier } from '@/lib/catalog/types';
import type { Box, Direction, LayoutRequest, Link, Size } from './layout/types';
import type { Scene, SceneEdge, SceneNode } from './scene';

export const fontSizes = { table: 13, part: 12, schema: 17, note: 11 };

/** Widths of Inter's letters in ems, by class. An estimate keeps the picture the same before fonts load. */
const letterWidths: [RegExp, number][] = [
  [/[iIjl.,:;'| ]/, 0.28],
  [/[frt1_()-]/, 0.41],
  [/[mwMW]/, 0.9],
  [/[A-Z]/, 0.69],
  [/[\u0020-\u052f]/, 0.6],
];

export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const letter of text) ems += letterWidths.find(([letters]) => letters.test(letter))?.[1] ?? 1;
  return Math.ceil(ems * fontSize);
}

export function truncated(text: string, fontSize: number, width: number): string {
  if (textWidth(text, fontSize) <= width) return text;
  const letters = [...text];
  while (letters.length > 1 && textWidth(`${letters.join('')}…`, fontSize) > width) letters.pop();
  return `${letters.join('')}…`;
}

/** Room beside the name, height, and the radius of the corners; an ellipse is all corner. */
const tierShapes: Record<Tier, { padding: number; height: number; radius: number | 'ellipse' }> = {
  manual: { padding: 26, height: 32, radius: 3 },
  lookup: { padding: 22, height: 26, radius: 3 },
  imported: { padding: 42, height: 36, radius: 'ellipse' },
  computed: { padding: 44, height: 32, radius: 16 },
  part: { padding: 18, height: 24, radius: 6 },
  unknown: { padding: 30, height: 30, radius: 15 },
};

export function tableShape(tier: Tier, label: string): Size & { corner: Size } {
  const { padding, height, radius } = tierShapes[tier];
  const width = textWidth(label, tier === 'part' ? fontSizes.part : fontSizes.table) + padding;
  const corner =
    radius === 'ellipse' ? { width: width / 2, height: height / 2 } : { width: radius, height: radius };
  return { width, height, corner };
}

export const renameSize = (label: string): Size => ({
  width: textWidth(label, fontSizes.note) + 24,
  height: 18,
});

/** The box on a renamed edge. The edge reaches it as the link of its own id, and goes on as the link of this. */
export const renameId = (edge: SceneEdge): string => `rename:${edge.id}`;

function boxOf(node: SceneNode): Box {
  const { id, schema } = node;
  if (node.kind === 'schema')
    return { id, width: Math.max(172, textWidth(schema, fontSizes.schema) + 34), height: 84 };
  if (node.kind === 'stub')
    return { id, group: schema, width: textWidth(node.label, fontSizes.note) + 18, height: 20 };
  return { id, group: schema, family: node.family, ...tableShape(node.table.tier, node.label) };
}

/** The scene as boxes and links. Without `frames`, schemas are not kept together. */
export function measureScene(scene: Scene, direction: Direction, frames = true): LayoutRequest {
  const boxes = new Map(scene.nodes.map((node) => [node.id, boxOf(node)]));
  const links = scene.edges.flatMap((edge): Link[] => {
    const { id, from, to, label } = edge;
    const [parent, child] = [boxes.get(from), boxes.get(to)];
    const family = parent?.family === child?.family ? child?.family : undefined;
    const weight = weightOf(edge, family !== undefined);
    if (label === undefined || from === to) return [{ id, from, to, weight }];
    const rename = renameId(edge);
    boxes.set(rename, { id: rename, group: child?.group, family, ...renameSize(label) });
    return [
      { id, from, to: rename, weight },
      { id: rename, from: rename, to, weight: weight + 1 },
    ];
  });
  return {
    direction,
    links,
    boxes: [...boxes.values()].map((box) => (frames ? box : { ...box, group: undefined })),
  };
}

/** The line of primary keys is the pipeline's spine, so it is the straightest. */
function weightOf({ kind, keys: [key] }: SceneEdge, withinFamily: boolean): number {
  if (withinFamily || kind === 'stub') return 6;
  if (kind === 'bundle' || !key?.primary) return 1;
  return key.multi ? 2 : 4;
}
