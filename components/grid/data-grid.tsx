import {
  useEffect,
  useId,
  useRef,
  useState,
  type CSSProperties,
  type MouseEvent,
  type ReactNode,
  type Ref,
} from 'react';
import { cn } from '@/components/ui/cn';
import { Checkbox } from '@/components/ui/input';
import type { Row } from '@/lib/values/types';
import type { CellBlock } from './cells-text';
import { GridHeader } from './grid-header';
import { handleGridKey, selectionCorner, type CellPosition } from './grid-keys';
import { GridRow } from './grid-row';
import { cellId, gutterWidth, rowHeight, type GridColumn, type GridTable } from './grid-table';
import { assumedViewport, useGridScroll, type Paging } from './use-grid-scroll';
import { useGridTable, type GridTableOptions } from './use-grid-table';

export interface GridCell {
  row: Row;
  column: GridColumn;
}

interface DataGridProps extends GridTableOptions, Paging {
  ref: Ref<HTMLDivElement>;
  label: string;
  /** Null while unknown. */
  total: number | null;
  /** The rows are of the query before, while the present one runs. */
  stale: boolean;
  rowHref: (row: Row) => string | null;
  renderCell: (row: Row, column: GridColumn) => ReactNode;
  renderHeaderMenu: (column: GridColumn) => ReactNode;
  renderBelowHeader: (column: GridColumn) => ReactNode;
  onMoveColumn: (name: string, to: number) => void;
  onOpenCell: (cell: GridCell) => void;
  onOpenRow: (row: Row) => void;
  onFilter: (cell: GridCell) => void;
  onMenu: (cell: GridCell, block: CellBlock, at: { x: number; y: number }) => void;
  onCopy: (block: CellBlock) => void;
  /** Below the last row: what is loading, has failed, or that there is nothing. */
  children: ReactNode;
}

function layoutVariables(table: GridTable): CSSProperties {
  const widths = table.getAllLeafColumns().map((column) => `${column.getSize()}px`);
  const offsets = table
    .getStartLeafColumns()
    .map((column, index) => [`--left-${index}`, `${gutterWidth + column.getStart('start')}px`]);
  return {
    '--columns': `${gutterWidth}px ${widths.join(' ')} 1fr`,
    ...Object.fromEntries(offsets),
  } as CSSProperties;
}

function positionOf(event: MouseEvent): CellPosition | null {
  const target = event.target as HTMLElement;
  // React also passes on the events of popovers that cells opened.
  if (!event.currentTarget.contains(target)) return null;
  const cell = target.closest<HTMLElement>('[data-column]');
  return cell && { row: Number(cell.dataset.row), column: Number(cell.dataset.column) };
}

export function DataGrid({ ref, ...props }: DataGridProps) {
  const { label, listing, columns, rows, total, stale, rowId, rowHref, renderCell } = props;
  const gridId = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const head = useRef<HTMLDivElement>(null);

  const [viewport, setViewport] = useState(assumedViewport.width);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => entry && setViewport(entry.contentRect.width));
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);

  const table = useGridTable(props, viewport);
  const { resetCellSelection } = table;
  useEffect(() => resetCellSelection(true), [listing, resetCellSelection]);

  const focused = selectionCorner(table, 'anchor');
  const [bounds] = table.getCellSelectionBounds();
  const tableRows = table.getRowModel().rows;
  const pinnedCount = table.getStartLeafColumns().length;
  const indexes = useGridScroll(scroller, rows.length, focused?.row ?? null, props);
  const selectedCells = bounds
    ? '1'.repeat(bounds.maxColumnIndex + 1 - bounds.minColumnIndex).padStart(bounds.maxColumnIndex + 1, '0')
    : '';

  function withCell(use: (cell: GridCell) => void) {
    return (position: CellPosition | null) => {
      const [row, column] = position ? [rows[position.row], columns[position.column]] : [];
      if (row && column) use({ row, column });
    };
  }

  function selectedBlock(): CellBlock {
    const [now] = table.getCellSelectionBounds();
    if (!now) return { rows: [], columns };
    return {
      rows: rows.slice(now.minRowIndex, now.maxRowIndex + 1),
      columns: columns.slice(now.minColumnIndex, now.maxColumnIndex + 1),
    };
  }

  function rowsArea(): number {
    return (scroller.current?.clientHeight ?? 0) - (head.current?.offsetHeight ?? 0);
  }

  function reveal({ row, column }: CellPosition) {
    const element = scroller.current;
    const target = table.getAllLeafColumns()[column];
    if (!element || !target) return;
    const top = row * rowHeight;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + rowHeight - rowsArea()));
    if (target.getIsPinned()) return;
    const start = target.getStart('center');
    const room = element.clientWidth - gutterWidth - table.getStartTotalSize();
    element.scrollLeft = Math.min(start, Math.max(element.scrollLeft, start + target.getSize() - room));
  }

  function openMenu(position: CellPosition, at?: { x: number; y: number }) {
    const box = document
      .getElementById(cellId(gridId, position.row, position.column))
      ?.getBoundingClientRect();
    const point = at ?? { x: box?.left ?? 0, y: box?.bottom ?? 0 };
    withCell((cell) => props.onMenu(cell, selectedBlock(), point))(position);
  }

  return (
    <div
      ref={scroller}
      className="relative isolate min-h-0 flex-1 overflow-auto [overflow-anchor:none] overscroll-x-contain bg-surface has-[[role=grid]:focus-visible]:outline-1 has-[[role=grid]:focus-visible]:-outline-offset-1 has-[[role=grid]:focus-visible]:outline-accent"
    >
      <div
        ref={ref}
        role="grid"
        tabIndex={0}
        aria-label={label}
        aria-busy={stale}
        aria-multiselectable
        aria-rowcount={total === null ? -1 : total + 1}
        aria-activedescendant={focused ? cellId(gridId, focused.row, focused.column) : undefined}
        className="min-w-full tabular-nums outline-none select-none"
        style={{ ...layoutVariables(table), width: gutterWidth + table.getTotalSize() }}
        onKeyDown={(event) =>
          handleGridKey(table, event, {
            open: withCell(props.onOpenCell),
            openRow: withCell(({ row }) => props.onOpenRow(row)),
            filter: withCell(props.onFilter),
            menu: openMenu,
            copy: () => props.onCopy(selectedBlock()),
            reveal,
            rowsInView: () => Math.max(1, Math.floor(rowsArea() / rowHeight) - 1),
          })
        }
      >
        <div ref={head} role="rowgroup" className="sticky top-0 z-3 border-b border-line-strong bg-subtle">
          <div role="row" aria-rowindex={1} className="grid grid-cols-(--columns)">
            <div role="columnheader" className="sticky left-0 z-2 bg-subtle pl-3">
              <div className="flex h-11 items-center">
                <span className="sr-only">Selection</span>
                {rowId && (
                  <Checkbox
                    aria-label="Select the loaded rows"
                    checked={rows.length > 0 && table.getIsAllRowsSelected()}
                    onChange={table.getToggleAllRowsSelectedHandler()}
                  />
                )}
              </div>
            </div>
            {table.getLeafHeaders().map((header, index) => {
              const column = columns[index];
              return (
                column && (
                  <GridHeader
                    key={column.name}
                    {...{ header, column, index, pinnedCount }}
                    numbered={props.sorting.length > 1}
                    menu={props.renderHeaderMenu(column)}
                    below={props.renderBelowHeader(column)}
                    onMove={props.onMoveColumn}
                  />
                )
              );
            })}
          </div>
        </div>
        <div
          role="rowgroup"
          className={cn('relative transition-opacity', stale && 'pointer-events-none opacity-50 delay-150')}
          style={{ height: rows.length * rowHeight }}
          // A checkbox or link that was clicked would otherwise keep the keys from the grid.
          onClick={(event) => {
            if (event.currentTarget.contains(event.target as Node)) {
              event.currentTarget.parentElement?.focus({ preventScroll: true });
            }
          }}
          onDoubleClick={(event) => withCell(props.onOpenCell)(positionOf(event))}
          onContextMenu={(event) => {
            const position = positionOf(event);
            if (!position) return;
            event.preventDefault();
            openMenu(position, { x: event.clientX, y: event.clientY });
          }}
        >
          {indexes.map((index) => {
            const row = tableRows[index];
            const inRange = bounds && index >= bounds.minRowIndex && index <= bounds.maxRowIndex;
            return (
              row && (
                <GridRow
                  key={row.id}
                  {...{ gridId, row, columns, pinnedCount, renderCell }}
                  href={rowHref(row.original)}
                  selected={row.getIsSelected()}
                  selectedCells={inRange ? selectedCells : ''}
                  focusedColumn={focused?.row === index ? focused.column : null}
                />
              )
            );
          })}
        </div>
      </div>
      <div className="sticky left-0">{props.children}</div>
    </div>
  );
}
