import {
  cellSelectionFeature,
  columnPinningFeature,
  columnResizingFeature,
  columnSizingFeature,
  columnVisibilityFeature,
  rowSelectionFeature,
  rowSortingFeature,
  tableFeatures,
  type Header,
  type ReactTable,
  type Row as TableRow,
} from '@tanstack/react-table';
import type { Attribute } from '@/lib/catalog/types';
import { isNumeric } from '@/lib/query/ordering-rules';
import type { Row } from '@/lib/values/types';

export const features = tableFeatures({
  cellSelectionFeature,
  columnPinningFeature,
  columnSizingFeature,
  columnResizingFeature,
  columnVisibilityFeature,
  rowSelectionFeature,
  rowSortingFeature,
});

export type GridTable = ReactTable<typeof features, Row>;
export type GridTableRow = TableRow<typeof features, Row>;
export type GridTableHeader = Header<typeof features, Row, unknown>;

export interface GridColumn {
  /** The name under which rows hold it, and restrictions and sorts refer to it. */
  name: string;
  /** The name shown, which differs once the column is renamed. */
  label: string;
  attribute: Attribute;
  /** For an added column, what it is made from. */
  source?: string;
}

export const rowHeight = 30;
/** The checkbox and the link to the row's page. */
export const gutterWidth = 60;

export function alignsRight(attribute: Attribute): boolean {
  return isNumeric(attribute) && attribute.type.kind !== 'boolean';
}

export function cellId(gridId: string, rowIndex: number, columnIndex: number): string {
  return `${gridId}-${rowIndex}-${columnIndex}`;
}
