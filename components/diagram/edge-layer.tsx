import { ViewportPortal } from '@xyflow/react';
import { memo, useState, type PointerEvent } from 'react';
import type { Drawing, PlacedEdge } from '@/lib/diagram/drawing';
import type { Highlight } from '@/lib/diagram/highlight';
import { pathData } from '@/lib/diagram/layout/geometry';
import { EdgeTooltip, type EdgeHover } from './edge-tooltip';
import { Backdrop } from './shapes/backdrop';
import { EdgeShape, lookOf } from './shapes/edge-shape';

const Edge = memo(function Edge({ edge, lit }: { edge: PlacedEdge; lit?: boolean }) {
  return (
    <g data-edge={edge.id}>
      {edge.kind !== 'stub' && <path className="diagram-hit" d={pathData(edge.curve)} />}
      <EdgeShape
        curve={edge.curve}
        label={edge.label}
        labelRect={edge.labelRect}
        lit={lit}
        {...lookOf(edge)}
      />
    </g>
  );
});

const AllEdges = memo(function AllEdges({ drawing, dimmed }: { drawing: Drawing; dimmed: boolean }) {
  return (
    <>
      <Backdrop drawing={drawing} />
      <g opacity={dimmed ? 0.3 : undefined}>
        {drawing.edges.map((edge) => (
          <Edge key={edge.id} edge={edge} />
        ))}
      </g>
    </>
  );
});

/**
 * The curves come whole from the layout, so they need none of React Flow's handles, and one SVG for all of them
 * mounts and pans much faster than one each.
 */
export function EdgeLayer({ drawing, highlight }: { drawing: Drawing; highlight?: Highlight }) {
  const [hover, setHover] = useState<EdgeHover>();
  const hovered = hover && drawing.edges.includes(hover.edge) ? hover : undefined;
  const point = (event: PointerEvent<SVGSVGElement>): void => {
    const id = (event.target as Element).closest('[data-edge]')?.getAttribute('data-edge');
    const edge = event.buttons === 0 ? drawing.edges.find((one) => one.id === id) : undefined;
    setHover(edge && { edge, x: event.clientX, y: event.clientY });
  };

  return (
    <>
      <ViewportPortal>
        <svg
          className="diagram-edges"
          width={drawing.width}
          height={drawing.height}
          aria-hidden
          onPointerMove={point}
          onPointerLeave={() => setHover(undefined)}
        >
          <AllEdges drawing={drawing} dimmed={highlight !== undefined} />
          {highlight &&
            drawing.edges.map(
              (edge) => highlight.edges.has(edge.id) && <Edge key={edge.id} edge={edge} lit />,
            )}
          {hovered && (
            <g className="diagram-hovered">
              <EdgeShape
                curve={hovered.edge.curve}
                label={hovered.edge.label}
                labelRect={hovered.edge.labelRect}
                lit
                {...lookOf(hovered.edge)}
              />
            </g>
          )}
        </svg>
      </ViewportPortal>
      {hovered && <EdgeTooltip {...hovered} />}
    </>
  );
}
