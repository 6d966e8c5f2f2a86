import { tableLink, type TableAddress } from '@/lib/links';
import type { RowKey } from '@/lib/values/types';

export const maxCompared = 16;

export function valueLink(table: TableAddress, attribute: string, key: RowKey): string {
  return tableLink(table, 'value', { attribute, key: JSON.stringify(key) });
}

export function compareLink(table: TableAddress, attribute: string, keys: RowKey[]): string {
  return tableLink(table, 'value/compare', { attribute, keys: JSON.stringify(keys) });
}
