import type { Tier } from '@/lib/catalog/types';
import { plural } from '@/lib/format';
import type { PlacedNode } from '@/lib/diagram/drawing';
import { fontSizes, truncated } from '@/lib/diagram/measure';
import type { SchemaNode, StubNode } from '@/lib/diagram/scene';
import { blend, lineColour, paint } from './paint';
import { TableShape } from './table-shape';

/** Any node, drawn from its own top left corner. */
export function NodeShape({ node }: { node: PlacedNode }) {
  if (node.kind === 'schema') return <SchemaShape node={node} />;
  if (node.kind === 'stub') return <StubShape node={node} />;
  return <TableShape tier={node.table.tier} label={node.label} underlined={node.underlined} />;
}

const tiers: Tier[] = ['lookup', 'manual', 'imported', 'computed', 'part', 'unknown'];
const margin = 14;

function SchemaShape({ node: { rect, schema, tables, landmarks } }: { node: PlacedNode<SchemaNode> }) {
  const { width, height } = rect;
  const count = plural(tables.length, 'table');
  const room = width - 2 * margin;
  const barRoom = room - 62;
  const widthOf = (some: Tier[]): number =>
    (barRoom * tables.filter((table) => some.includes(table.tier)).length) / tables.length;
  return (
    <>
      <rect
        x={5}
        y={4}
        width={width - 10}
        height={height - 4}
        rx={9}
        fill={paint('subtle')}
        stroke={paint('line-strong')}
      />
      <rect
        className="diagram-outline"
        width={width}
        height={height - 5}
        rx={9}
        fill={paint('surface')}
        stroke={blend('muted', 55)}
      />
      <text x={margin} y={27} fontSize={fontSizes.schema} fontWeight={600} fill={paint('ink')}>
        {schema}
      </text>
      <text className="diagram-detail" x={margin} y={45} fontSize={fontSizes.note} fill={paint('muted')}>
        {truncated(landmarks.join(', '), fontSizes.note, room)}
      </text>
      {tiers.map(
        (tier, index) =>
          widthOf([tier]) > 0 && (
            <rect
              key={tier}
              x={margin + widthOf(tiers.slice(0, index))}
              y={59}
              width={Math.max(1, widthOf([tier]) - 1.5)}
              height={5}
              rx={1.5}
              fill={blend(`tier-${tier}`, tier === 'part' ? 35 : 80)}
            />
          ),
      )}
      <text
        className="diagram-name"
        x={width - margin}
        y={65.5}
        textAnchor="end"
        fontSize={fontSizes.part}
        fill={paint('muted')}
      >
        {count}
      </text>
    </>
  );
}

function StubShape({ node: { rect, label } }: { node: PlacedNode<StubNode> }) {
  const { width, height } = rect;
  return (
    <>
      <rect
        className="diagram-outline"
        width={width}
        height={height}
        rx={height / 2}
        fill={paint('canvas')}
        stroke={lineColour}
        strokeDasharray="1.5 2.5"
      />
      <text
        className="diagram-name"
        x={width / 2}
        y={height / 2 + 4}
        textAnchor="middle"
        fontSize={fontSizes.note}
        fill={paint('muted')}
      >
        {label}
      </text>
    </>
  );
}
