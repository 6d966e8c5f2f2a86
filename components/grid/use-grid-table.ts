import {
  functionalUpdate,
  useTable,
  type ColumnDef,
  type ColumnSizingState,
  type OnChangeFn,
  type RowSelectionState,
  type SortingState,
} from '@tanstack/react-table';
import { useMemo } from 'react';
import { isSortable } from '@/lib/query/ordering-rules';
import type { Row } from '@/lib/values/types';
import { fittedWidth, narrowestColumn, pinnedColumns } from './column-width';
import { features, type GridColumn, type GridTable } from './grid-table';
import { usePreference } from '@/components/ui/use-preference';

export interface GridTableOptions {
  /** Names the table whose column widths are remembered. */
  name: string;
  columns: GridColumn[];
  rows: Row[];
  /** The rows that columns are fitted to. They stay the same while more are loaded, so nothing jumps. */
  sample: Row[];
  /** Null when rows have no key: they cannot be selected then. */
  rowId: ((row: Row) => string) | null;
  sorting: SortingState;
  onSortingChange: (sorting: SortingState) => void;
  rowSelection: RowSelectionState;
  onRowSelectionChange: OnChangeFn<RowSelectionState>;
}

function readWidths(stored: string | null): ColumnSizingState {
  const widths = [...new URLSearchParams(stored ?? '')].map(
    ([name, width]) => [name, Number(width)] as const,
  );
  return Object.fromEntries(widths.filter(([, width]) => width > 0));
}

function printWidths(widths: ColumnSizingState): string {
  return String(new URLSearchParams(Object.entries(widths).map(([name, width]) => [name, width.toFixed()])));
}

export function useGridTable(options: GridTableOptions, viewport: number): GridTable {
  const { name, columns, rows, sample, rowId, sorting, rowSelection } = options;
  const [storedWidths, storeWidths] = usePreference(`widths.${name}`);
  const columnSizing = useMemo(() => readWidths(storedWidths), [storedWidths]);

  const definitions = useMemo(
    () =>
      columns.map((column): ColumnDef<typeof features, Row> => ({
        id: column.name,
        accessorFn: (row) => row[column.name],
        size: fittedWidth(column, sample),
        minSize: narrowestColumn,
        enableSorting: isSortable(column.attribute),
      })),
    [columns, sample],
  );

  const columnPinning = useMemo(() => {
    const widthOf = (id: string) =>
      columnSizing[id] ?? definitions.find((known) => known.id === id)?.size ?? 0;
    return { start: pinnedColumns(columns, widthOf, viewport), end: [] };
  }, [columns, columnSizing, definitions, viewport]);

  return useTable({
    features,
    columns: definitions,
    data: rows,
    getRowId: (row, index) => rowId?.(row) ?? String(index),
    state: { sorting, rowSelection, columnSizing, columnPinning },
    manualSorting: true,
    sortDescFirst: false,
    onSortingChange: (update) => options.onSortingChange(functionalUpdate(update, sorting)),
    enableRowSelection: rowId !== null,
    onRowSelectionChange: options.onRowSelectionChange,
    columnResizeMode: 'onChange',
    onColumnSizingChange: (update) => storeWidths(printWidths(functionalUpdate(update, columnSizing))),
    // One rectangle, so that what is copied has the shape of what is seen.
    enableMultiCellRangeSelection: false,
    autoResetCellSelection: false,
  });
}
