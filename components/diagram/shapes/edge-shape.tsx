import { pathData, piecesOf } from '@/lib/diagram/layout/geometry';
import type { Curve, Rect } from '@/lib/diagram/layout/types';
import type { PlacedEdge } from '@/lib/diagram/drawing';
import { fontSizes } from '@/lib/diagram/measure';
import { lineStyle, type LineStyle } from '@/lib/diagram/notation';
import { blend, lineColour, paint, renameColour } from './paint';

export interface EdgeLook {
  line: LineStyle | 'bundle' | 'stub';
  renamed?: boolean;
  nullable?: boolean;
  unique?: boolean;
}

const strokes: Record<EdgeLook['line'], { strokeWidth: number; strokeDasharray?: string }> = {
  thick: { strokeWidth: 3 },
  thin: { strokeWidth: 1.2 },
  dashed: { strokeWidth: 1.2, strokeDasharray: '5 4' },
  bundle: { strokeWidth: 4 },
  stub: { strokeWidth: 1.2, strokeDasharray: '1.5 3' },
};

/** A browser works out every dash of a path for each tile that the path's bounds touch. */
const longestDashed = 1200;

export function lookOf({ kind, keys: [key] }: PlacedEdge): EdgeLook {
  if (kind !== 'key' || !key) return { line: kind === 'stub' ? 'stub' : 'bundle' };
  return { line: lineStyle(key), renamed: key.renamed, nullable: key.nullable, unique: key.unique };
}

interface EdgeShapeProps extends EdgeLook {
  curve: Curve;
  label?: string;
  labelRect?: Rect;
  lit?: boolean;
}

export function EdgeShape({ curve, line, renamed, nullable, unique, label, labelRect, lit }: EdgeShapeProps) {
  const plain = line === 'bundle' ? blend('muted', 32) : lineColour;
  const colour = renamed ? renameColour : lit && line !== 'stub' ? paint('accent') : plain;
  return (
    <>
      {(line === 'dashed' ? piecesOf(curve, longestDashed) : [curve]).map((piece, index) => (
        <path
          key={index}
          className="diagram-line"
          d={pathData(piece)}
          fill="none"
          stroke={colour}
          {...strokes[line]}
        />
      ))}
      {(nullable || unique) && <EndMarks curve={curve} colour={colour} nullable={nullable} unique={unique} />}
      {labelRect && (
        <g className="diagram-detail" transform={`translate(${labelRect.x} ${labelRect.y})`}>
          <rect width={labelRect.width} height={labelRect.height} rx={9} fill={paint('warning-soft')} />
          <circle cx={9} cy={9} r={3.5} fill={renameColour} />
          <text x={16.5} y={13} fontSize={fontSizes.note} fill={paint('warning')}>
            {label}
          </text>
        </g>
      )}
    </>
  );
}

/** At the child's end: a ring for a nullable reference, a bar for a unique one. */
function EndMarks({
  curve,
  colour,
  nullable,
  unique,
}: Omit<EdgeLook, 'line'> & { curve: Curve; colour: string }) {
  const end = curve.at(-1);
  const before = end && curve.findLast(({ x, y }) => Math.hypot(x - end.x, y - end.y) > 1);
  if (!end || !before) return null;
  const angle = (Math.atan2(before.y - end.y, before.x - end.x) * 180) / Math.PI;
  return (
    <g
      className="diagram-detail"
      transform={`translate(${end.x} ${end.y}) rotate(${angle})`}
      stroke={colour}
      strokeWidth={1.5}
    >
      {unique && <path d={`M${nullable ? 3.5 : 6} -5.5v11`} />}
      {nullable && <circle cx={unique ? 9.5 : 5} r={3.5} fill={paint('surface')} />}
    </g>
  );
}
