'use client';

import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { tableId } from '@/lib/catalog/lookup';
import type { TableId } from '@/lib/catalog/types';
import type { Progress, TableProgress } from '@/lib/jobs/types';

export const pollMs = 2000;

export interface LiveProgress extends Progress {
  byTable: Record<TableId, TableProgress>;
}

const index = (progress: Progress): LiveProgress => ({
  ...progress,
  byTable: Object.fromEntries(progress.tables.map((table) => [tableId(table.schema, table.name), table])),
});

/** The status of every imported and computed table, kept current while the page is in view. */
export function useProgress({ enabled = true } = {}): UseQueryResult<LiveProgress> {
  return useQuery({
    queryKey: ['data', 'jobs', 'progress'],
    queryFn: ({ signal }) => api<Progress>('/progress', { query: { wait: 0.5 }, signal }),
    select: index,
    refetchInterval: pollMs,
    enabled,
  });
}
