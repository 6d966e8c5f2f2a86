'use client';

import { useQuery } from '@tanstack/react-query';
import { useMemo, useSyncExternalStore } from 'react';
import { toast } from 'sonner';
import { api } from '@/components/api/client';
import { useCatalogIfLoaded } from '@/components/api/use-catalog';
import { useAccount } from '@/components/shell/account';
import type { Table, TableId } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import type { ContextRow, RelatedResponse, RelatedTable } from '@/lib/query/types';
import { contextCookie, printContext, readContext } from './context-cookie';

const changeEvent = 'pipedeck:context';

function subscribe(listener: () => void): () => void {
  // Another tab may have changed it while this one was in the background.
  const events = [changeEvent, 'focus'];
  for (const name of events) window.addEventListener(name, listener);
  return () => events.forEach((name) => window.removeEventListener(name, listener));
}

function storedText(): string {
  const stored = document.cookie.split('; ').find((cookie) => cookie.startsWith(`${contextCookie}=`));
  return new URLSearchParams(stored).get(contextCookie) ?? '';
}

function store(text: string): void {
  document.cookie = `${contextCookie}=${encodeURIComponent(text)}; path=/; samesite=lax${text ? '' : '; max-age=0'}`;
  if (storedText() !== text) toast.error('The browser did not keep this row as the context.');
  window.dispatchEvent(new Event(changeEvent));
}

export interface RowContext {
  /** The row that every table is restricted to. Undefined on the server and while the page hydrates. */
  row: ContextRow | null | undefined;
  /** Its table, once the catalog has come. */
  table: Table | undefined;
  keep: (row: ContextRow) => void;
  clear: () => void;
}

export function useRowContext(): RowContext {
  const { user } = useAccount();
  const catalog = useCatalogIfLoaded();
  const text = useSyncExternalStore(subscribe, storedText, () => undefined);
  const row = useMemo(() => (text === undefined ? undefined : readContext(user, text)), [user, text]);
  return {
    row,
    table: row && catalog && Object.hasOwn(catalog.tables, row.table) ? catalog.tables[row.table] : undefined,
    keep: (kept) => store(printContext(user, kept)),
    clear: () => store(''),
  };
}

const byTable = ({ tables }: RelatedResponse): Record<TableId, RelatedTable> =>
  Object.fromEntries(tables.map((related) => [related.table, related]));

/** How many rows of each table belong to the context row. No data without one; unrelated tables are left out. */
export function useContextCounts() {
  const { row, table } = useRowContext();
  const key = JSON.stringify(row?.key);
  return useQuery({
    queryKey: ['data', 'related', table?.id, key],
    queryFn: ({ signal }) => api<RelatedResponse>(tableLink(table as Table, 'related', { key }), { signal }),
    enabled: !!table,
    staleTime: 15_000,
    select: byTable,
  });
}
