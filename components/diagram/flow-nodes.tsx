import type { Node, NodeProps } from '@xyflow/react';
import { ChevronDown } from 'lucide-react';
import { memo } from 'react';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Drawing, Frame, PlacedNode } from '@/lib/diagram/drawing';
import { textWidth } from '@/lib/diagram/measure';
import { sharedPrefix } from '@/lib/diagram/overview';
import { useCanvas, type NodeNotes } from './canvas-context';
import { NodeShape } from './shapes/node-shape';
import { CountNote, StatusNote } from './shapes/note-shapes';

type ShapeNode = Node<{ placed: PlacedNode }, 'shape'>;
type FrameNode = Node<{ placed: Frame; farName: string; farSize: number }, 'frame'>;
export type FlowNode = ShapeNode | FrameNode;

export function flowNodesOf(drawing: Drawing): FlowNode[] {
  const place = ({ id, rect: { x, y, width, height } }: PlacedNode | Frame) => ({
    id,
    position: { x, y },
    width,
    height,
    measured: { width, height },
  });
  const prefix = sharedPrefix(drawing.frames.map((frame) => frame.schema));
  // About 18 pixels on the screen when all is in view.
  const largest = Math.max(60, drawing.width / 65, drawing.height / 42);
  const frameData = (placed: Frame): FrameNode['data'] => {
    const farName = placed.schema.slice(prefix.length);
    const fitting = Math.min(placed.rect.height / 2, (placed.rect.width * 88) / textWidth(farName, 100));
    return { placed, farName, farSize: Math.min(largest, fitting) };
  };
  return [
    ...drawing.frames.map((placed): FlowNode => ({
      ...place(placed),
      type: 'frame',
      data: frameData(placed),
    })),
    ...drawing.nodes.map((placed): FlowNode => ({ ...place(placed), type: 'shape', data: { placed } })),
  ];
}

function nameOf(node: PlacedNode): string {
  if (node.kind === 'table') return `${qualifiedName(node.table)}, ${node.table.tier} table`;
  if (node.kind === 'schema') return `Expand schema ${node.schema}`;
  return `Show ${node.side} of ${qualifiedName(node.table)}: ${node.hidden.map(qualifiedName).join(', ')}`;
}

interface NodeButtonProps extends NodeNotes {
  node: PlacedNode;
  selected: boolean;
  dimmed: boolean;
  tabStop: boolean;
}

/** Clicks and keys are handled once for all nodes, by the canvas. */
const NodeButton = memo(function NodeButton({
  node,
  selected,
  dimmed,
  tabStop,
  status,
  count,
}: NodeButtonProps) {
  const { width, height } = node.rect;
  const name = [nameOf(node), status?.text, count && `${count} in the context`].filter(Boolean).join(', ');
  return (
    <button
      type="button"
      className="diagram-node"
      data-node={node.id}
      data-dimmed={dimmed || undefined}
      tabIndex={tabStop ? 0 : -1}
      aria-label={name}
      aria-pressed={node.kind === 'table' ? selected : undefined}
      title={node.kind === 'table' ? [node.table.comment, status?.text].filter(Boolean).join('\n') : name}
    >
      <svg width={width} height={height} aria-hidden>
        <NodeShape node={node} />
        {status && <StatusNote status={status} node={node.rect} />}
        {count && <CountNote text={count} node={node.rect} />}
      </svg>
    </button>
  );
});

function ShapeFlowNode({ id, data }: NodeProps<ShapeNode>) {
  const { selectedId, tabStop, highlight, notes } = useCanvas();
  return (
    <NodeButton
      node={data.placed}
      selected={id === selectedId}
      dimmed={highlight !== undefined && !highlight.nodes.has(id)}
      tabStop={id === tabStop}
      {...notes.get(id)}
    />
  );
}

/** The frame itself is drawn behind the lines; this is its name, small when near and large from afar. */
function FrameFlowNode({
  data: {
    placed: { schema },
    farName,
    farSize,
  },
}: NodeProps<FrameNode>) {
  const { collapse } = useCanvas();
  return (
    <>
      <button
        type="button"
        className="diagram-frame-name"
        aria-label={`Collapse schema ${schema}`}
        onClick={() => collapse(schema)}
      >
        {schema}
        <ChevronDown size={13} aria-hidden />
      </button>
      <button
        type="button"
        className="diagram-far-name"
        data-frame={schema}
        tabIndex={-1}
        aria-label={`Zoom in on schema ${schema}`}
        style={{ fontSize: farSize }}
      >
        {farName}
      </button>
    </>
  );
}

export const nodeTypes = { shape: ShapeFlowNode, frame: FrameFlowNode };
