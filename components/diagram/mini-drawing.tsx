import './diagram.css';
import { useMemo } from 'react';
import { useCatalog } from '@/components/api/use-catalog';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Link } from '@/components/ui/link';
import { Skeleton } from '@/components/ui/skeleton';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { TableId } from '@/lib/catalog/types';
import { buildScene } from '@/lib/diagram/scene';
import { tableLink } from '@/lib/links';
import type { MiniDiagramProps } from './mini-diagram';
import { Backdrop } from './shapes/backdrop';
import { EdgeShape, lookOf } from './shapes/edge-shape';
import { NodeShape } from './shapes/node-shape';
import { CountNote } from './shapes/note-shapes';
import { useDrawing } from './use-drawing';

const margin = { x: 44, y: 14 };

/** Below this it scrolls instead of shrinking, so that names can still be read. */
const smallestScale = 0.7;

export default function MiniDrawing({
  tables,
  focus,
  badges,
  hrefOf = (_, table) => tableLink(table),
}: MiniDiagramProps) {
  const catalog = useCatalog();
  // As text, since callers make a new list each time they render.
  const ids = JSON.stringify(tables.toSorted());
  const scene = useMemo(() => buildScene(catalog, new Set(JSON.parse(ids) as TableId[])), [catalog, ids]);
  const { drawing, error, retry } = useDrawing(scene, 'down', false);
  if (error) return <ErrorPanel error={error} onRetry={retry} />;
  if (!drawing) return <Skeleton className="h-48" />;

  const [width, height] = [drawing.width + 2 * margin.x, drawing.height + 2 * margin.y];
  return (
    <div role="group" aria-label="Diagram" tabIndex={0} className="overflow-x-auto">
      <svg
        viewBox={`${-margin.x} ${-margin.y} ${width} ${height}`}
        className="mx-auto w-full"
        style={{ maxWidth: width, minWidth: width * smallestScale }}
      >
        <g aria-hidden>
          <Backdrop drawing={drawing} />
          {drawing.edges.map((edge) => (
            <EdgeShape
              key={edge.id}
              curve={edge.curve}
              label={edge.label}
              labelRect={edge.labelRect}
              {...lookOf(edge)}
            />
          ))}
        </g>
        {drawing.nodes.map((node) => {
          if (node.kind !== 'table') return null;
          const { table, rect } = node;
          const [href, badge] = [hrefOf(table.id, table), badges?.[table.id]];
          const name = [qualifiedName(table), badge].filter(Boolean).join(', ');
          const shared = { 'aria-label': name, 'aria-current': table.id === focus || undefined };
          const shape = (
            <g transform={`translate(${rect.x} ${rect.y})`}>
              <title>{name}</title>
              <NodeShape node={node} />
              {badge && <CountNote text={badge} node={rect} />}
            </g>
          );
          return href ? (
            <Link key={node.id} href={href} className="diagram-node" {...shared}>
              {shape}
            </Link>
          ) : (
            <g key={node.id} role="img" {...shared}>
              {shape}
            </g>
          );
        })}
      </svg>
    </div>
  );
}
