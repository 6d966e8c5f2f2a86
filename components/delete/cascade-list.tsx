'use client';

import { useCatalog } from '@/components/api/use-catalog';
import { RowsTable } from '@/components/history/rows-table';
import { Badge } from '@/components/ui/badge';
import { Disclosure } from '@/components/ui/disclosure';
import { TableName } from '@/components/ui/table-name';
import { tableId } from '@/lib/catalog/lookup';
import type { DeletePreview } from '@/lib/curation/delete/types';
import { formatCount, plural } from '@/lib/format';
import type { Row } from '@/lib/values/types';

type PreviewedTable = DeletePreview['tables'][number];

export const rowsIn = (tables: { count: number }[]): number =>
  tables.reduce((sum, { count }) => sum + count, 0);

function Group({ title, note, tables }: { title: string; note: string; tables: PreviewedTable[] }) {
  const catalog = useCatalog();
  if (tables.length === 0) return null;
  return (
    <section aria-label={title}>
      <h3 className="flex items-baseline gap-2 border-b px-1 pb-1">
        <span className="font-semibold">{title}</span>
        <span className="min-w-0 flex-1 truncate text-xs text-muted">{note}</span>
        <span className="font-semibold tabular-nums">{plural(rowsIn(tables), 'row')}</span>
      </h3>
      {tables.map(({ schema, name, count, mastersTaken, refusal, sample }) => {
        // The preview may know a table that was declared after this page read the catalog.
        const table = catalog.tables[tableId(schema, name)];
        const summary = (
          <>
            <TableName table={table ?? { schema, className: name, tier: 'unknown' }} href={null} />
            {mastersTaken > 0 && <Badge tone="warning">{formatCount(mastersTaken)} for a part</Badge>}
            {refusal && <Badge tone="danger">not allowed</Badge>}
            <span className="ml-auto pl-2 tabular-nums">{formatCount(count)}</span>
          </>
        );
        return (
          <Disclosure
            key={tableId(schema, name)}
            summary={summary}
            defaultOpen={tables.length === 1 && count <= sample.length}
          >
            {table && (
              <RowsTable
                table={table}
                label={`Rows of ${table.className}`}
                rows={sample.map((row) => ({ before: row as Row }))}
              />
            )}
            {count > sample.length && (
              <p className="text-xs text-muted">And {formatCount(count - sample.length)} more.</p>
            )}
          </Disclosure>
        );
      })}
    </section>
  );
}

/** What a delete would take, with hand-entered data set apart from what can be computed again. */
export function CascadeList({ tables }: { tables: PreviewedTable[] }) {
  return (
    <div className="flex min-w-0 flex-col gap-3">
      <Group
        title="Entered by hand"
        note="cannot be computed again"
        tables={tables.filter((table) => !table.recomputable)}
      />
      <Group
        title="Results"
        note="populate can make them again"
        tables={tables.filter((table) => table.recomputable)}
      />
    </div>
  );
}
