import type { KeyboardEvent } from 'react';
import type { GridTable } from './grid-table';

export interface CellPosition {
  row: number;
  column: number;
}

export interface GridCommands {
  open: (position: CellPosition) => void;
  openRow: (position: CellPosition) => void;
  menu: (position: CellPosition) => void;
  filter: (position: CellPosition) => void;
  copy: () => void;
  reveal: (position: CellPosition) => void;
  rowsInView: () => number;
}

/** The corner of the selection that stays put, or the one that Shift and the arrows move. */
export function selectionCorner(table: GridTable, corner: 'anchor' | 'focus'): CellPosition | null {
  const range = table.atoms.cellSelection.get().at(-1);
  if (!range) return null;
  const row = table.getRowModel().rowsById[range[`${corner}RowId`]]?.index;
  const column = table.getAllLeafColumns().findIndex(({ id }) => id === range[`${corner}ColumnId`]);
  return row === undefined || column === -1 ? null : { row, column };
}

function destination(event: KeyboardEvent, from: CellPosition, page: number): CellPosition | null {
  const far = event.ctrlKey || event.metaKey;
  const step = far ? Infinity : 1;
  const moves: Record<string, [rows: number, columns: number]> = {
    ArrowUp: [-step, 0],
    ArrowDown: [step, 0],
    ArrowLeft: [0, -step],
    ArrowRight: [0, step],
    PageUp: [-page, 0],
    PageDown: [page, 0],
    Home: [far ? -Infinity : 0, -Infinity],
    End: [far ? Infinity : 0, Infinity],
  };
  const move = moves[event.key];
  return move ? { row: from.row + move[0], column: from.column + move[1] } : null;
}

const clamp = (index: number, count: number): number => Math.max(0, Math.min(count - 1, index));

function moveSelection(table: GridTable, event: KeyboardEvent, commands: GridCommands): boolean {
  const from = selectionCorner(table, event.shiftKey ? 'focus' : 'anchor');
  const wanted = destination(event, from ?? { row: 0, column: 0 }, commands.rowsInView());
  if (!wanted) return false;
  const { rows } = table.getRowModel();
  const columns = table.getAllLeafColumns();
  const to = from
    ? { row: clamp(wanted.row, rows.length), column: clamp(wanted.column, columns.length) }
    : { row: 0, column: 0 };
  const [row, column] = [rows[to.row], columns[to.column]];
  if (!row || !column) return false;
  const range = table.atoms.cellSelection.get().at(-1);
  if (event.shiftKey && from && range) {
    table.selectCellRange({ ...range, focusRowId: row.id, focusColumnId: column.id });
  } else {
    table.setFocusedCell(row.id, column.id);
  }
  commands.reveal(to);
  return true;
}

function runCommand(table: GridTable, event: KeyboardEvent, commands: GridCommands): boolean {
  const at = selectionCorner(table, 'anchor');
  const key = `${event.ctrlKey || event.metaKey ? 'mod+' : ''}${event.key.toLowerCase()}`;
  if (key === 'mod+a') table.selectAllCells();
  else if (key === 'mod+c') commands.copy();
  else if (key === 'escape') {
    if (table.getSelectedRowIds().length > 0) table.resetRowSelection(true);
    else table.resetCellSelection(true);
  } else if (!at) return false;
  else if (key === 'enter') (event.shiftKey ? commands.openRow : commands.open)(at);
  else if (key === 'f') commands.filter(at);
  else if (key === 'contextmenu' || key === 'm' || (key === 'f10' && event.shiftKey)) commands.menu(at);
  else if (key === ' ') {
    const { rows, rowsById } = table.getRowModel();
    const selected = !rows[at.row]?.getIsSelected();
    for (const id of table.getCellSelectionRowIds()) rowsById[id]?.toggleSelected(selected);
  } else return false;
  return true;
}

/** Spreadsheet keys. The grid keeps the focus itself, since a row that scrolls away leaves the page. */
export function handleGridKey(table: GridTable, event: KeyboardEvent, commands: GridCommands): void {
  // Alt+Left is the browser's Back.
  if (event.target !== event.currentTarget || event.altKey) return;
  if (moveSelection(table, event, commands) || runCommand(table, event, commands)) event.preventDefault();
}
