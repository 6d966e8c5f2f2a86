'use client';

import { useInfiniteQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { Button } from '@/components/ui/button';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Skeleton } from '@/components/ui/skeleton';
import type { Table } from '@/lib/catalog/types';
import type { RowChange } from '@/lib/curation/history/chunks';
import type { HistoryEntry } from '@/lib/curation/history/types';
import { formatCount } from '@/lib/format';
import { RowsTable } from './rows-table';

interface ChangeRowsProps {
  entryId: string;
  change: HistoryEntry['changes'][number];
  table: Table;
  /** One row's key, as JSON. */
  rowKey?: string;
}

export function ChangeRows({ entryId, change, table, rowKey }: ChangeRowsProps) {
  const pages = useInfiniteQuery({
    queryKey: ['history-rows', change.id, rowKey],
    queryFn: ({ pageParam: after, signal }) =>
      api<{ rows: RowChange[]; next: string | null }>(`/history/${entryId}/rows`, {
        query: { change: change.id, key: rowKey, after },
        signal,
      }),
    initialPageParam: null as string | null,
    getNextPageParam: ({ next }) => next,
    staleTime: Infinity,
  });
  const rows = pages.data?.pages.flatMap((page) => page.rows);
  return (
    <>
      {rows ? (
        <RowsTable table={table} rows={rows} label={`Rows of ${table.className}`} />
      ) : (
        !pages.error && <Skeleton className="h-16" />
      )}
      {pages.error && <ErrorPanel error={pages.error} onRetry={() => void pages.refetch()} />}
      {pages.hasNextPage && (
        <Button
          size="sm"
          className="self-start"
          busy={pages.isFetchingNextPage}
          onClick={() => void pages.fetchNextPage()}
        >
          More rows
        </Button>
      )}
      {!rowKey && change.recorded < change.count && (
        <p className="text-xs text-muted">
          The first {formatCount(change.recorded)} of {formatCount(change.count)} rows were recorded.
        </p>
      )}
    </>
  );
}
