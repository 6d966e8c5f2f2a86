import type { Table } from '@/lib/catalog/types';
import { isBlobDescription, type Row, type RowKey, type Scalar, type Value } from './types';

/** A value as plain text, with every digit. */
export function formatValue(value: Value | undefined): string {
  if (value === null || value === undefined) return 'NULL';
  return isBlobDescription(value) ? (value.name ?? '=BLOB=') : String(value);
}

export function keyOf(table: Pick<Table, 'primaryKey'>, row: Row): RowKey {
  return Object.fromEntries(table.primaryKey.map((name) => [name, (row[name] ?? null) as Scalar]));
}

/** `subject = m12, session = 3` */
export function formatKey(key: Row): string {
  return Object.entries(key)
    .map(([name, value]) => `${name} = ${formatValue(value)}`)
    .join(', ');
}
