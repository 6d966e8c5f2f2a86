import '@xyflow/react/base.css';
import './diagram.css';
import { MiniMap, Panel, ReactFlow, useViewportStore } from '@xyflow/react';
import {
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type SyntheticEvent,
} from 'react';
import { nodeToward, type Drawing, type Heading, type PlacedNode } from '@/lib/diagram/drawing';
import type { Highlight } from '@/lib/diagram/highlight';
import { schemaNodeId } from '@/lib/diagram/scene';
import { CanvasContext, type CanvasActions, type NodeNotes } from './canvas-context';
import { EdgeLayer } from './edge-layer';
import { flowNodesOf, nodeTypes, type FlowNode } from './flow-nodes';
import { blend, paint } from './shapes/paint';
import { useCamera, zoomLimits, type Place } from './use-camera';
import { usePanningLayer } from './use-panning-layer';
import { ZoomControls, zoomStep } from './zoom-controls';

interface CanvasProps {
  drawing: Drawing;
  selectedId?: string;
  /** The schema that was expanded last. */
  expanded?: string;
  highlight?: Highlight;
  notes: ReadonlyMap<string, NodeNotes>;
  actions: CanvasActions;
  place: Place | null;
  onMoved: (place: Place | null) => void;
}

const headings: Record<string, Heading> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowLeft: 'left',
  ArrowRight: 'right',
};

const noNodes: FlowNode[] = [];

const detailAt = (zoom: number): string => (zoom >= 0.5 ? 'near' : zoom >= 0.28 ? 'middle' : 'far');

function minimapColour({ data: { placed } }: FlowNode): string {
  if (placed.kind === 'table') return blend(`tier-${placed.table.tier}`, 70);
  return blend('muted', placed.kind === 'schema' ? 50 : 14);
}

export function Canvas({
  drawing,
  selectedId,
  expanded,
  highlight,
  notes,
  actions,
  place,
  onMoved,
}: CanvasProps) {
  const root = useRef<HTMLDivElement>(null);
  // The first click of two opens the panel, which may move the table from under the pointer.
  const firstClicked = useRef<PlacedNode>(undefined);
  const flowNodes = useMemo(() => flowNodesOf(drawing), [drawing]);
  const byId = useMemo(() => new Map(drawing.nodes.map((node) => [node.id, node])), [drawing]);
  const selected = selectedId === undefined ? undefined : byId.get(selectedId);
  const subject = (selected ?? drawing.frames.find((frame) => frame.schema === expanded))?.rect;
  const camera = useCamera({ drawing, place, subject, onMoved });
  usePanningLayer(root);
  const detail = useViewportStore((state) => detailAt(state.transform[2]));
  const overflows = useViewportStore(
    ({ transform: [, , zoom], width, height }) =>
      drawing.width * zoom > width || drawing.height * zoom > height,
  );

  const [focused, setFocused] = useState<Pick<PlacedNode, 'id' | 'schema'>>();
  const tabStop = (byId.get(focused?.id ?? '') ?? selected ?? drawing.nodes[0])?.id;
  const { collapse } = actions;
  const state = useMemo(
    () => ({ selectedId, tabStop, highlight, notes, collapse }),
    [selectedId, tabStop, highlight, notes, collapse],
  );

  const hint =
    detail === 'far' && drawing.frames.length > 0
      ? 'Click a schema to zoom in on its tables'
      : drawing.frames.length === 0 && 'Each card is a schema. Click one to see its tables';

  const nodeAt = (event: SyntheticEvent): PlacedNode | undefined =>
    byId.get((event.target as Element).closest('[data-node]')?.getAttribute('data-node') ?? '');
  const focus = (node: PlacedNode | undefined): void => {
    root.current
      ?.querySelector<HTMLElement>(`[data-node="${CSS.escape(node?.id ?? '')}"]`)
      ?.focus({ preventScroll: true });
  };

  const showSelected = useEffectEvent(() => selected && camera.reveal(selected.rect));
  const shownSelection = useRef(selectedId);
  useEffect(() => {
    // When the panel opens the canvas changes size, and the camera follows by itself.
    if (shownSelection.current !== undefined && shownSelection.current !== selectedId) showSelected();
    shownSelection.current = selectedId;
  }, [selectedId]);

  // Expanding or collapsing takes away the button that had the focus, which then goes to what replaced it.
  const keepFocus = useEffectEvent(() => {
    if (!focused || byId.has(focused.id) || document.activeElement !== document.body) return;
    focus(
      byId.get(schemaNodeId(focused.schema)) ?? drawing.nodes.find((node) => node.schema === focused.schema),
    );
  });
  useEffect(() => {
    const frame = requestAnimationFrame(() => keepFocus());
    return () => cancelAnimationFrame(frame);
  }, [drawing]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [node, heading] = [nodeAt(event), headings[event.key]];
    if (node && heading) focus(nodeToward(drawing.nodes, node, heading));
    else if (node?.kind === 'table' && event.key === 'Enter') actions.open(node.table);
    else if (node && event.key === 'c') collapse(node.schema);
    else if (event.key === '+' || event.key === '=') camera.zoomBy(zoomStep);
    else if (event.key === '-') camera.zoomBy(1 / zoomStep);
    else if (event.key === 'f') camera.fit();
    else return;
    event.preventDefault();
  };

  return (
    <CanvasContext value={state}>
      <ReactFlow
        ref={root}
        className="diagram"
        aria-label="Diagram"
        data-detail={detail}
        nodes={camera.isAimed ? flowNodes : noNodes}
        nodeTypes={nodeTypes}
        minZoom={zoomLimits.min}
        maxZoom={zoomLimits.max}
        nodesDraggable={false}
        nodesConnectable={false}
        nodesFocusable={false}
        elementsSelectable={false}
        zoomOnDoubleClick={false}
        disableKeyboardA11y
        deleteKeyCode={null}
        selectionKeyCode={null}
        multiSelectionKeyCode={null}
        panActivationKeyCode={null}
        onMoveEnd={(event) => event && camera.remember()}
        onKeyDown={onKeyDown}
        onPaneClick={(event) =>
          event.detail < 2 && !(event.target as Element).closest('button') && actions.deselect()
        }
        onClick={(event) => {
          const node = nodeAt(event);
          if (event.detail > 1) return;
          firstClicked.current = node;
          if (node) return actions.activate(node, event.shiftKey);
          const schema = (event.target as Element).closest('[data-frame]')?.getAttribute('data-frame');
          const frame = drawing.frames.find((one) => one.schema === schema);
          if (frame) camera.zoomTo(frame.rect);
        }}
        onDoubleClick={() =>
          firstClicked.current?.kind === 'table' && actions.open(firstClicked.current.table)
        }
        onFocus={(event) => {
          const node = nodeAt(event);
          if (!node) return;
          setFocused(node);
          if (event.target.matches(':focus-visible')) camera.reveal(node.rect);
        }}
      >
        {camera.isAimed && <EdgeLayer drawing={drawing} highlight={highlight} />}
        {hint && (
          <Panel
            position="top-left"
            className="pointer-events-none m-3 rounded-md bg-canvas/85 px-1.5 py-0.5 text-xs text-muted"
          >
            {hint}
          </Panel>
        )}
        <ZoomControls camera={camera} />
        {(overflows || detail !== 'near') && (
          <MiniMap<FlowNode>
            className="diagram-minimap"
            ariaLabel="Minimap"
            position="bottom-right"
            width={168}
            height={112}
            pannable
            zoomable
            nodeColor={minimapColour}
            nodeStrokeWidth={0}
            bgColor={paint('surface')}
            maskColor={`color-mix(in srgb, ${paint('muted')} 12%, transparent)`}
            maskStrokeColor={paint('accent')}
          />
        )}
      </ReactFlow>
    </CanvasContext>
  );
}
