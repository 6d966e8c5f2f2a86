import type { Tier } from '@/lib/catalog/types';
import { fontSizes, tableShape } from '@/lib/diagram/measure';
import { blend, paint } from './paint';

interface TableShapeProps {
  tier: Tier;
  label: string;
  underlined?: boolean;
}

const outlines: Record<Tier, { fill: string; stroke: string; strokeDasharray?: string }> = {
  manual: { fill: paint('tier-manual-soft'), stroke: blend('tier-manual', 70) },
  lookup: { fill: blend('tier-lookup', 16), stroke: blend('tier-lookup', 16) },
  imported: { fill: paint('tier-imported-soft'), stroke: blend('tier-imported', 70) },
  computed: { fill: paint('tier-computed-soft'), stroke: blend('tier-computed', 70) },
  part: { fill: paint('surface'), stroke: paint('line-strong') },
  unknown: { fill: paint('tier-unknown-soft'), stroke: paint('tier-unknown'), strokeDasharray: '3 3' },
};

/** A table in DataJoint's notation. The red circle of a computed table is stretched round its name. */
export function TableShape({ tier, label, underlined }: TableShapeProps) {
  const { width, height, corner } = tableShape(tier, label);
  const quiet = tier === 'part' || tier === 'lookup';
  return (
    <>
      <rect
        className={`diagram-outline diagram-${tier}`}
        width={width}
        height={height}
        rx={corner.width}
        ry={corner.height}
        strokeWidth={1.25}
        {...outlines[tier]}
      />
      {tier === 'computed' && <circle cx={16} cy={height / 2} r={5} fill={paint('tier-computed')} />}
      <text
        className="diagram-name"
        x={width / 2 + (tier === 'computed' ? 7 : 0)}
        y={height / 2 + 4.5}
        textAnchor="middle"
        fontSize={tier === 'part' ? fontSizes.part : fontSizes.table}
        fontWeight={quiet ? 400 : 500}
        textDecoration={underlined ? 'underline' : undefined}
        fill={paint('ink')}
      >
        {label}
      </text>
    </>
  );
}
