import { ValueText } from '@/components/ui/value-text';
import { BlobCell } from '@/components/values/blob-cell';
import type { Attribute, Table } from '@/lib/catalog/types';
import { keyOf } from '@/lib/values/format';
import { isBlobDescription, type Row } from '@/lib/values/types';
import { ParentLink } from './parent-link';
import { referredRow, type References } from './references';

interface RowValueProps {
  table: Table;
  references: References;
  attribute: Attribute;
  row: Row;
  tabIndex?: number;
  /** There is room for a larger picture of a blob. */
  large?: boolean;
}

/** More than any column is wide. */
const longestLine = 400;

/** One value on one line: text, a link to the parent that it names, or a glimpse of a blob. */
export function RowValue({ table, references, attribute, row, tabIndex, large }: RowValueProps) {
  const value = row[attribute.name];
  // The rows of the query before lack a column that was just added. That is not NULL.
  if (value === undefined) return null;
  if (isBlobDescription(value)) {
    return <BlobCell {...{ table, attribute, value, tabIndex, large }} rowKey={keyOf(table, row)} />;
  }
  if (typeof value === 'string' && (value.length > longestLine || /[\n\r\t]/.test(value))) {
    const line = value
      .slice(0, longestLine)
      .replace(/\r\n?|\n/g, '↵')
      .replaceAll('\t', '⇥');
    return <span className="truncate whitespace-pre">{value.length > longestLine ? `${line}…` : line}</span>;
  }
  const parent = referredRow(references, attribute.name, row);
  if (parent) {
    return (
      <ParentLink table={parent.table} rowKey={parent.key} tabIndex={tabIndex}>
        <ValueText value={value} className="whitespace-pre" />
      </ParentLink>
    );
  }
  return <ValueText value={value} className="truncate whitespace-pre" />;
}
