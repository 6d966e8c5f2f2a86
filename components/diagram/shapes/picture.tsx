import type { Drawing } from '@/lib/diagram/drawing';
import { textWidth } from '@/lib/diagram/measure';
import { Backdrop } from './backdrop';
import { EdgeShape, lookOf } from './edge-shape';
import { NodeShape } from './node-shape';
import { paint } from './paint';

export const pictureMargin = 24;

/** The whole drawing as one SVG image. */
export function Picture({ drawing }: { drawing: Drawing }) {
  const [width, height] = [drawing.width, drawing.height].map((side) => Math.ceil(side) + 2 * pictureMargin);
  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      fontFamily="Inter, Helvetica, Arial, sans-serif"
    >
      <rect width={width} height={height} fill={paint('canvas')} />
      <g transform={`translate(${pictureMargin} ${pictureMargin})`}>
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
        {drawing.frames.map(({ id, schema, rect }) => (
          <g key={id} transform={`translate(${rect.x + 10} ${rect.y - 11})`}>
            <rect
              width={textWidth(schema, 13) + 20}
              height={22}
              rx={6}
              fill={paint('surface')}
              stroke={paint('line')}
            />
            <text x={9} y={15.5} fontSize={13} fontWeight={600} fill={paint('ink')}>
              {schema}
            </text>
          </g>
        ))}
        {drawing.nodes.map((node) => (
          <g key={node.id} transform={`translate(${node.rect.x} ${node.rect.y})`}>
            <NodeShape node={node} />
          </g>
        ))}
      </g>
    </svg>
  );
}
