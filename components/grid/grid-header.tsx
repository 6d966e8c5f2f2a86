import { ArrowDown, ArrowUp, KeyRound, Sigma } from 'lucide-react';
import { useState, type DragEvent, type ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { alignsRight, type GridColumn, type GridTableHeader } from './grid-table';

const dragType = 'application/x-pipedeck-column';

interface GridHeaderProps {
  header: GridTableHeader;
  column: GridColumn;
  index: number;
  pinnedCount: number;
  /** Whether to number the arrow, as when several columns sort. */
  numbered: boolean;
  menu: ReactNode;
  below: ReactNode;
  onMove: (name: string, to: number) => void;
}

export function GridHeader({
  header,
  column,
  index,
  pinnedCount,
  numbered,
  menu,
  below,
  onMove,
}: GridHeaderProps) {
  const [dropping, setDropping] = useState(false);
  const { attribute, label, source } = column;
  const sorted = header.column.getIsSorted();
  const Arrow = sorted === 'desc' ? ArrowDown : ArrowUp;
  const numeric = alignsRight(attribute);

  function dragOver(event: DragEvent) {
    if (!event.dataTransfer.types.includes(dragType)) return;
    event.preventDefault();
    setDropping(true);
  }

  function drop(event: DragEvent) {
    setDropping(false);
    const name = event.dataTransfer.getData(dragType);
    if (name) onMove(name, index);
  }

  return (
    <div
      role="columnheader"
      aria-label={label}
      aria-sort={sorted ? (sorted === 'asc' ? 'ascending' : 'descending') : undefined}
      onDragOver={dragOver}
      onDragLeave={() => setDropping(false)}
      onDrop={drop}
      className={cn(
        'group/header relative flex min-w-0 flex-col border-r border-line',
        dropping ? 'bg-accent-soft' : 'bg-subtle',
        index < pinnedCount && 'sticky z-1',
        index === pinnedCount - 1 && 'border-r-line-strong',
      )}
      style={index < pinnedCount ? { left: `var(--left-${index})` } : undefined}
    >
      <div
        draggable
        onDragStart={(event) => event.dataTransfer.setData(dragType, column.name)}
        className="flex h-11 items-center px-1"
      >
        <button
          type="button"
          aria-label={`Sort by ${label}`}
          aria-disabled={!header.column.getCanSort()}
          title={[`${column.name}: ${source ?? attribute.declaredType}`, attribute.comment].join('\n').trim()}
          onClick={header.column.getToggleSortingHandler()}
          className={cn(
            'flex min-w-0 flex-1 flex-col rounded px-1.5 py-0.5 -outline-offset-1 aria-disabled:cursor-default',
            numeric ? 'items-end *:first:pl-5' : 'items-start *:first:pr-5',
          )}
        >
          <span className="flex max-w-full items-center gap-1 leading-4.5 font-medium">
            {attribute.inKey && <KeyRound aria-hidden className="size-3 shrink-0 text-muted" />}
            {source && <Sigma aria-hidden className="size-3 shrink-0 text-accent" />}
            <span className="truncate">{label}</span>
            {sorted && (
              <span className="flex shrink-0 items-center text-[10px] text-accent">
                <Arrow aria-hidden className="size-3.5" />
                {numbered && header.column.getSortIndex() + 1}
              </span>
            )}
          </span>
          <span className="max-w-full truncate font-mono text-[10.5px] leading-3.5 text-muted">
            {source ?? (attribute.type.kind === 'enum' ? 'enum' : attribute.declaredType)}
          </span>
        </button>
        <div className={cn('absolute top-0.5', numeric ? 'left-0.5' : 'right-1.5')}>{menu}</div>
      </div>
      {below}
      <div
        aria-hidden
        data-resize={column.name}
        title="Drag to resize, double-click to fit"
        onMouseDown={(event) => {
          // The title moves under the place of the press, where the browser would begin to drag it.
          event.preventDefault();
          header.getResizeHandler()(event);
        }}
        onTouchStart={header.getResizeHandler()}
        onDoubleClick={() => header.column.resetSize()}
        className={cn(
          'absolute inset-y-0 right-0 w-1.5 cursor-col-resize touch-none border-r-2 border-transparent hover:border-accent',
          header.column.getIsResizing() && 'border-accent',
        )}
      />
    </div>
  );
}
