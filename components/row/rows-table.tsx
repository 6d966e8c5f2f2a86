import { Maximize2 } from 'lucide-react';
import { alignsRight } from '@/components/grid/grid-table';
import { cn } from '@/components/ui/cn';
import { Link } from '@/components/ui/link';
import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import type { Attribute, Table } from '@/lib/catalog/types';
import { rowLink } from '@/lib/links';
import { formatKey, keyOf } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';
import type { References } from './references';
import { RowValue } from './row-value';

interface RowsTableProps {
  label: string;
  table: Table;
  references: References;
  rows: Row[];
  columns: { attribute: Attribute; label: string }[];
}

/** A few rows, each with a link to its page. */
export function RowsTable({ label, table, references, rows, columns }: RowsTableProps) {
  const hasPages = table.primaryKey.length > 0;
  return (
    <SimpleTable label={label}>
      <thead>
        <tr>
          {hasPages && (
            <Th className="w-8 pr-0">
              <span className="sr-only">Page</span>
            </Th>
          )}
          {columns.map((column) => (
            <Th key={column.label} numeric={alignsRight(column.attribute)}>
              {column.label}
            </Th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index} className="whitespace-nowrap hover:bg-subtle">
            {hasPages && (
              <Td className="pr-0 pl-1.5">
                <Link
                  href={rowLink(table, keyOf(table, row))}
                  aria-label={`Open ${formatKey(keyOf(table, row))}`}
                  className="grid size-6 place-items-center rounded text-muted hover:text-accent"
                >
                  <Maximize2 className="size-3" />
                </Link>
              </Td>
            )}
            {columns.map(({ attribute, label: name }) => (
              <Td key={name} className="py-0 tabular-nums">
                <div
                  className={cn(
                    'flex max-w-72 items-center',
                    alignsRight(attribute) && 'ml-auto justify-end',
                  )}
                >
                  <RowValue {...{ table, references, attribute, row }} />
                </div>
              </Td>
            ))}
          </tr>
        ))}
      </tbody>
    </SimpleTable>
  );
}
