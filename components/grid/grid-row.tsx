import { Maximize2 } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { Checkbox } from '@/components/ui/input';
import { Link } from '@/components/ui/link';
import type { Row } from '@/lib/values/types';
import { cellId, alignsRight, rowHeight, type GridColumn, type GridTableRow } from './grid-table';

interface GridRowProps {
  gridId: string;
  row: GridTableRow;
  columns: GridColumn[];
  pinnedCount: number;
  href: string | null;
  selected: boolean;
  /** One character for each column, `1` where the cell is selected: as text, it lets unchanged rows skip a render. */
  selectedCells: string;
  focusedColumn: number | null;
  renderCell: (row: Row, column: GridColumn) => ReactNode;
}

export const GridRow = memo(function GridRow(props: GridRowProps) {
  const { gridId, row, columns, pinnedCount, href, selected, selectedCells, focusedColumn, renderCell } =
    props;
  const cells = row.getAllCellsByColumnId();
  const background = selected ? 'bg-accent-soft' : 'bg-surface group-hover/row:bg-subtle';
  return (
    <div
      role="row"
      aria-rowindex={row.index + 2}
      aria-selected={selected}
      className="group/row absolute grid w-full grid-cols-(--columns)"
      style={{ top: row.index * rowHeight, height: rowHeight }}
    >
      <div
        role="gridcell"
        className={cn('sticky left-0 z-2 flex items-center gap-1.5 border-b border-line pl-3', background)}
      >
        {row.getCanSelect() && (
          <Checkbox
            tabIndex={-1}
            aria-label={`Select row ${row.index + 1}`}
            checked={selected}
            onChange={row.getToggleSelectedHandler()}
          />
        )}
        {href && (
          <Link
            href={href}
            tabIndex={-1}
            aria-label={`Open row ${row.index + 1}`}
            title="Open this row’s page"
            className="grid size-6 place-items-center rounded text-muted opacity-45 group-hover/row:opacity-100 hover:bg-accent-soft hover:text-accent"
          >
            <Maximize2 className="size-3" />
          </Link>
        )}
      </div>
      {columns.map((column, index) => {
        const cell = cells[column.name];
        const inRange = selectedCells[index] === '1';
        return (
          <div
            key={column.name}
            id={cellId(gridId, row.index, index)}
            role="gridcell"
            aria-selected={inRange}
            data-row={row.index}
            data-column={index}
            onMouseDown={(event) => {
              // A right click inside the selection keeps it, for the menu to copy.
              if (event.button === 0) cell?.getSelectionStartHandler()(event);
              else if (!inRange) row.table.setFocusedCell(row.id, column.name);
            }}
            onMouseEnter={cell?.getSelectionExtendHandler()}
            className={cn(
              'flex min-w-0 items-center overflow-hidden border-r border-b border-line px-2.5 whitespace-nowrap',
              inRange ? 'bg-accent-soft' : background,
              alignsRight(column.attribute) && 'justify-end',
              index < pinnedCount && 'sticky z-1',
              index === pinnedCount - 1 && 'border-r-line-strong',
              index === focusedColumn && 'shadow-[inset_0_0_0_1.5px_var(--color-accent)]',
            )}
            style={index < pinnedCount ? { left: `var(--left-${index})` } : undefined}
          >
            {renderCell(row.original, column)}
          </div>
        );
      })}
      <div aria-hidden className={cn('border-b border-line', background)} />
    </div>
  );
});
