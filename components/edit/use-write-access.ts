'use client';

import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { useCatalog } from '@/components/api/use-catalog';
import type { Table } from '@/lib/catalog/types';
import { accessOf, type WriteAccess, type WriteLimit } from '@/lib/curation/write-access';

const nothing: WriteAccess = { insert: false, update: false, delete: false };

/** Which writes to offer, for any table. The server decides again when one is asked for. */
export function useWriteAccessOf(): (table: Table) => WriteAccess {
  const catalog = useCatalog();
  const { data, isPending } = useQuery({
    queryKey: ['write-limits', catalog.version],
    queryFn: ({ signal }) => api<{ schemas: Record<string, WriteLimit> }>('/write-limits', { signal }),
    staleTime: Infinity,
  });
  return (table) => (isPending ? nothing : accessOf(catalog, table, data?.schemas[table.schema]));
}

export function useWriteAccess(table: Table): WriteAccess {
  return useWriteAccessOf()(table);
}
