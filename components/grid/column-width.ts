import { formatValue } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';
import { gutterWidth, type GridColumn } from './grid-table';

const characterWidth = 7.6;
const blobWidth = 232;
const widestFitted = 380;
export const narrowestColumn = 56;

/** Worked out from the text, not measured, so that the server draws the grid as the browser will. */
export function fittedWidth(column: GridColumn, rows: Row[]): number {
  const header = column.label.length * characterWidth + (column.attribute.inKey || column.source ? 68 : 52);
  if (column.attribute.type.kind === 'blob') return Math.max(header, blobWidth);
  let longest = 0;
  for (const row of rows) longest = Math.max(longest, formatValue(row[column.name] ?? null).length);
  return Math.ceil(Math.min(widestFitted, Math.max(header, longest * characterWidth + 26, 96)));
}

/** The leading key columns, as many as leave room to read the rest. */
export function pinnedColumns(
  columns: GridColumn[],
  widthOf: (name: string) => number,
  viewport: number,
): string[] {
  const pinned: string[] = [];
  let used = gutterWidth;
  for (const { name, attribute } of columns) {
    used += widthOf(name);
    if (!attribute.inKey || used > viewport * 0.6) break;
    pinned.push(name);
  }
  return pinned;
}
