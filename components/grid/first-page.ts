import type { Table } from '@/lib/catalog/types';
import type { Query, RowsResponse } from '@/lib/query/types';

/** The rows that come with the page. */
export interface FirstPage {
  /** Differs each time that the server draws the page. */
  visit: string;
  listing: string;
  /** Null when they were slow to come, or failed: the browser then asks, and can show why or stop. */
  page: RowsResponse | null;
}

export function listingOf(table: Table, { where = '', add = '', sort = '' }: Query): string {
  return JSON.stringify([table.id, where, add, sort]);
}
