import type { RowKey } from '@/lib/values/types';

/** Enough of a table to address it. */
export interface TableAddress {
  schema: string;
  className: string;
}

export type Parameters = Record<string, string | number | boolean | null | undefined>;

export function withParameters(path: string, parameters: Parameters = {}): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== undefined && value !== null && value !== '') query.set(name, String(value));
  }
  return query.size > 0 ? `${path}?${query}` : path;
}

/** A table's page, or one below it. The same path under `/api/v1` is its route. */
export function tableLink(table: TableAddress, below?: string, parameters?: Parameters): string {
  const path = `/tables/${encodeURIComponent(table.schema)}/${encodeURIComponent(table.className)}`;
  return withParameters(below ? `${path}/${below}` : path, parameters);
}

export function rowsLink(table: TableAddress, where?: string): string {
  return tableLink(table, undefined, { where });
}

export function rowLink(table: TableAddress, key: RowKey): string {
  return tableLink(table, 'row', { key: JSON.stringify(key) });
}

export function schemaLink(schema: string): string {
  return `/schemas/${encodeURIComponent(schema)}`;
}

/** `show` is diagram algebra, such as `ephys.Unit - 2 + 1`. */
export function diagramLink(parameters: { show?: string; select?: string } = {}): string {
  return withParameters('/diagram', parameters);
}

/** Next gives a page its path segments still encoded. */
export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
