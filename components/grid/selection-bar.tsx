import { Copy, Funnel, X } from 'lucide-react';
import { Suspense } from 'react';
import { useCatalogIfLoaded } from '@/components/api/use-catalog';
import { RowActions } from '@/components/edit/row-actions';
import type { TableQuery } from '@/components/query/use-table-query';
import { ContextButton } from '@/components/row/context-button';
import { OnwardActions } from '@/components/row/onward-actions';
import { Button } from '@/components/ui/button';
import { CompareButton } from '@/components/values/compare-button';
import { formatCount, plural } from '@/lib/format';
import { refusalOf } from '@/lib/query/attempt';
import { keysRestriction } from '@/lib/query/restriction/build';
import { checkRestriction } from '@/lib/query/restriction/check';
import { keyOf } from '@/lib/values/format';
import { copyCells } from './cell-menu';
import type { GridColumn } from './grid-table';
import type { Selection } from './use-selection';

interface SelectionBarProps {
  query: TableQuery;
  columns: GridColumn[];
  selection: Selection;
  /** Null while unknown. */
  total: number | null;
}

export function SelectionBar({ query, columns, selection, total }: SelectionBarProps) {
  const catalog = useCatalogIfLoaded();
  const { table } = query;
  const { rows, allMatching } = selection;
  const keys = rows.map((row) => keyOf(table, row));
  const where = allMatching ? query.where : keysRestriction(keys);
  const onlyKey = !allMatching && keys.length === 1 ? keys[0] : undefined;
  // Other pages know the table's own attributes only.
  const travels = catalog && !refusalOf(() => checkRestriction(catalog, table, query.where));
  const matching = total === null ? 'matching rows' : plural(total, 'matching row');

  return (
    <section
      aria-label="Selected rows"
      className="flex shrink-0 flex-wrap items-center gap-1.5 border-t bg-accent-soft px-3 py-1.5"
    >
      <Button
        size="icon"
        variant="ghost"
        className="-ml-1.5"
        aria-label="Clear the selection"
        onClick={selection.clear}
      >
        <X />
      </Button>
      <span role="status" className="mr-1.5 font-medium tabular-nums">
        {allMatching ? `All ${matching}` : formatCount(rows.length)} selected
      </span>
      {!allMatching && travels && (total === null || total > rows.length) && (
        <Button size="sm" variant="ghost" className="text-accent" onClick={selection.selectAllMatching}>
          Select all {matching}
        </Button>
      )}
      <span className="mr-auto" />
      {!allMatching && (
        <>
          <Button size="sm" onClick={() => copyCells({ rows, columns }, true)}>
            <Copy /> Copy
          </Button>
          <CompareButton table={table} rowKeys={keys} />
          {onlyKey ? (
            <ContextButton table={table} rowKey={onlyKey} />
          ) : (
            <Button size="sm" onClick={() => query.change({ where })}>
              <Funnel /> Only these
            </Button>
          )}
        </>
      )}
      <Suspense>
        <OnwardActions table={table} where={where} rowKey={onlyKey} />
      </Suspense>
      <RowActions table={table} {...(allMatching ? { where } : { rows })} onDeleted={selection.clear} />
    </section>
  );
}
