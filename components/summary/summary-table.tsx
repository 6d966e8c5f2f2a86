import { alignsRight } from '@/components/grid/grid-table';
import { Link } from '@/components/ui/link';
import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import { ValueText } from '@/components/ui/value-text';
import type { Attribute } from '@/lib/catalog/types';
import { formatCount } from '@/lib/format';
import type { Value } from '@/lib/values/types';
import type { Summary } from './use-summary';

interface SummaryTableProps {
  summary: Summary;
  hrefOf: (group: number) => string;
  className?: string;
}

/** Means and sums of floats have digits that say nothing; the exact figure is in the tooltip and in a copy. */
function measureText({ name }: Attribute, value: Value | undefined): Value | undefined {
  if (typeof value !== 'number') return value;
  if (name.startsWith('count')) return formatCount(value);
  return /^(mean|sum)/.test(name) && !Number.isInteger(value) && Math.abs(value) < 1e6
    ? +value.toPrecision(6)
    : value;
}

export function SummaryTable({ summary: { by, measures, rows }, hrefOf, className }: SummaryTableProps) {
  return (
    <SimpleTable label="Groups" className={className}>
      <thead>
        <tr>
          {[...by, ...measures].map((attribute) => (
            <Th key={attribute.name} numeric={alignsRight(attribute)}>
              {attribute.name}
            </Th>
          ))}
          <Th className="w-full">
            <span className="sr-only">Rows</span>
          </Th>
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index} className="group whitespace-nowrap hover:bg-subtle">
            {by.map((attribute) => (
              <Td
                key={attribute.name}
                numeric={alignsRight(attribute)}
                className="max-w-80 min-w-24 truncate"
              >
                <ValueText value={row[attribute.name]} />
              </Td>
            ))}
            {measures.map((attribute) => (
              <Td
                key={attribute.name}
                numeric={alignsRight(attribute)}
                title={String(row[attribute.name] ?? '')}
                className="min-w-24"
              >
                <ValueText value={measureText(attribute, row[attribute.name])} />
              </Td>
            ))}
            <Td className="text-right">
              <Link
                href={hrefOf(index)}
                className="text-xs text-muted group-hover:text-accent hover:underline"
              >
                Show rows
              </Link>
            </Td>
          </tr>
        ))}
      </tbody>
    </SimpleTable>
  );
}

/** A summary without groups. */
export function Totals({ summary: { measures, rows } }: { summary: Summary }) {
  return (
    <dl className="flex flex-wrap gap-x-10 gap-y-2 px-1">
      {measures.map((measure) => (
        <div key={measure.name}>
          <dt className="text-muted">{measure.name === 'count' ? 'Rows' : measure.name}</dt>
          <dd className="text-2xl font-semibold tracking-tight tabular-nums">
            <ValueText value={measureText(measure, rows[0]?.[measure.name])} />
          </dd>
        </div>
      ))}
    </dl>
  );
}
