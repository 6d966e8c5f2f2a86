import { ArrowUpLeft, Copy, Crosshair, Funnel, FunnelX, Maximize2, PanelRight } from 'lucide-react';
import type { TableQuery } from '@/components/query/use-table-query';
import { referredRow } from '@/components/row/references';
import { useRowContext } from '@/components/row/use-row-context';
import { copyAndSay } from '@/components/ui/copy-and-say';
import { Kbd } from '@/components/ui/kbd';
import { Link } from '@/components/ui/link';
import { Menu, MenuContent, MenuItem, MenuSeparator, MenuTrigger } from '@/components/ui/menu';
import { plural } from '@/lib/format';
import { rowLink } from '@/lib/links';
import { isCalendar } from '@/lib/query/ordering-rules';
import { valueCondition } from '@/lib/query/restriction/build';
import { printRestriction } from '@/lib/query/restriction/print';
import type { Condition, Restriction } from '@/lib/query/restriction/tree';
import { keyOf } from '@/lib/values/format';
import { isBlobDescription } from '@/lib/values/types';
import { cellsText, type CellBlock } from './cells-text';
import type { GridCell } from './data-grid';
import { alignsRight, type GridColumn } from './grid-table';

export interface OpenCellMenu {
  cell: GridCell;
  block: CellBlock;
  at: { x: number; y: number };
}

interface CellFilter {
  label: string;
  restriction: Restriction;
}

export function copyCells(block: CellBlock, withNames = false): void {
  const count = block.rows.length * block.columns.length;
  if (count > 0)
    copyAndSay(
      cellsText(block, withNames),
      `Copied ${withNames ? plural(block.rows.length, 'row') : plural(count, 'cell')}`,
    );
}

/** The first keeps the rows with this cell's value, the second the others. */
export function cellFilters({ row, column: { name, label, attribute } }: GridCell): CellFilter[] {
  const value = row[name] ?? null;
  const operand = { attribute: name };
  const isNull = (negated: boolean): Condition => ({ kind: 'null', operand, negated });
  if (value === null || isBlobDescription(value)) {
    const filters = [false, true].map((not) => ({
      label: `${label} is ${not ? 'not ' : ''}NULL`,
      restriction: isNull(not),
    }));
    return value === null ? filters : filters.reverse();
  }
  const same = valueCondition(name, value, attribute);
  if (same.kind !== 'compare') return [];
  const shown = value === '' ? 'empty' : String(value).slice(0, 60);
  const other: Condition = { ...same, operator: '!=' };
  const filters: CellFilter[] = [
    { label: `${label} is ${shown}`, restriction: same },
    // `!=` alone would drop the NULLs too.
    {
      label: `${label} is not ${shown}`,
      restriction: attribute.nullable ? { kind: 'or', items: [other, isNull(false)] } : other,
    },
  ];
  if (alignsRight(attribute) || isCalendar(attribute) || attribute.type.kind === 'time') {
    filters.push(
      { label: `${label} ≥ ${shown}`, restriction: { ...same, operator: '>=' } },
      { label: `${label} ≤ ${shown}`, restriction: { ...same, operator: '<=' } },
    );
  }
  return filters;
}

interface CellMenuProps extends OpenCellMenu {
  query: TableQuery;
  columns: GridColumn[];
  onShow: () => void;
  onClose: () => void;
  onClosed: () => void;
}

export function CellMenu({ query, columns, cell, block, at, onShow, onClose, onClosed }: CellMenuProps) {
  const { keep } = useRowContext();
  const { table } = query;
  const key = keyOf(table, cell.row);
  const parent = referredRow(query.references, cell.column.name, cell.row);
  return (
    <Menu open onOpenChange={onClose}>
      <MenuTrigger
        aria-label="Actions for this cell"
        tabIndex={-1}
        className="fixed size-0"
        style={{ left: at.x, top: at.y }}
      />
      <MenuContent
        sideOffset={0}
        className="w-68"
        onCloseAutoFocus={(event) => {
          event.preventDefault();
          onClosed();
        }}
      >
        {cellFilters(cell).map(({ label, restriction }, index) => (
          <MenuItem key={label} onSelect={() => query.restrictBy(printRestriction(restriction))}>
            {index === 1 ? <FunnelX /> : <Funnel />}
            <span className="truncate">{label}</span>
            {index === 0 && <Kbd className="ml-auto">F</Kbd>}
          </MenuItem>
        ))}
        <MenuSeparator />
        <MenuItem onSelect={() => copyCells(block)}>
          <Copy /> Copy <Kbd className="ml-auto">Ctrl C</Kbd>
        </MenuItem>
        <MenuItem onSelect={() => copyCells({ rows: block.rows, columns }, true)}>
          <Copy /> Copy {block.rows.length > 1 ? 'rows' : 'row'} with names
        </MenuItem>
        <MenuSeparator />
        <MenuItem onSelect={onShow}>
          <PanelRight /> Show in full <Kbd className="ml-auto">Enter</Kbd>
        </MenuItem>
        {parent && (
          <MenuItem asChild>
            <Link href={rowLink(parent.table, parent.key)}>
              <ArrowUpLeft /> Open this {parent.table.className}
            </Link>
          </MenuItem>
        )}
        {table.primaryKey.length > 0 && (
          <>
            <MenuItem asChild>
              <Link href={rowLink(table, key)}>
                <Maximize2 /> Open the row’s page <Kbd className="ml-auto">Shift Enter</Kbd>
              </Link>
            </MenuItem>
            <MenuItem onSelect={() => keep({ table: table.id, key })}>
              <Crosshair /> Keep the row as context
            </MenuItem>
          </>
        )}
      </MenuContent>
    </Menu>
  );
}
