import { csvCell } from '@/lib/values/csv-cell';
import { formatValue } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';
import type { GridColumn } from './grid-table';

export interface CellBlock {
  rows: Row[];
  columns: GridColumn[];
}

/** One cell is copied exactly as stored. Several are a table for a spreadsheet, by the conventions of a CSV export. */
export function cellsText({ rows, columns }: CellBlock, withNames = false): string {
  const textOf = (row: Row, { name }: GridColumn) => (row[name] === null ? null : formatValue(row[name]));
  const [[row], [column]] = [rows, columns];
  if (row && column && !withNames && rows.length * columns.length === 1) return textOf(row, column) ?? '';

  const isText = ({ attribute }: GridColumn) =>
    ['string', 'enum', 'blob', 'other'].includes(attribute.type.kind);
  const lines = rows.map((each) => columns.map((of) => csvCell(textOf(each, of), isText(of))));
  if (withNames) lines.unshift(columns.map(({ label }) => csvCell(label, true)));
  return lines.map((cells) => cells.join('\t')).join('\n');
}
