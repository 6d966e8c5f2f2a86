import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { api } from '@/components/api/client';
import { freshness } from '@/components/query/freshness';
import type { TableQuery } from '@/components/query/use-table-query';
import { tableLink } from '@/lib/links';
import type { CountResponse, EstimateResponse } from '@/lib/query/types';
import type { Rows } from './use-rows';

export interface Count {
  exact: number | null;
  estimate: number | null;
  error: Error | null;
  retry: () => void;
}

/** A count that comes sooner than this needs no estimate before it. */
const estimateAfterMs = 200;

/** Asked for once the rows are there, and only if they do not tell it themselves. */
export function useCount({ table, where, add }: TableQuery, rows: Rows, visit: string): Count {
  const query = { where, add: where && add };
  const id = JSON.stringify([visit, table.id, query]);
  const needed = rows.isSettled && !rows.isComplete;
  const exact = useQuery({
    queryKey: ['data', 'count', id],
    queryFn: ({ signal }) => api<CountResponse>(tableLink(table, 'count'), { query, signal }),
    enabled: needed,
    ...freshness(table),
    // Another sort of the same rows does not count them again.
    staleTime: freshness(table).refetchOnWindowFocus ? freshness(table).staleTime : Infinity,
  });

  const [slowId, setSlowId] = useState<string>();
  useEffect(() => {
    const timer = needed ? setTimeout(() => setSlowId(id), estimateAfterMs) : undefined;
    return () => clearTimeout(timer);
  }, [id, needed]);
  const estimated = useQuery({
    queryKey: ['data', 'estimate', id],
    queryFn: ({ signal }) => api<EstimateResponse>(tableLink(table, 'estimate'), { query, signal }),
    enabled: slowId === id && !!where && !exact.data,
    staleTime: Infinity,
  });

  const estimate = where ? (estimated.data?.estimate ?? null) : table.rowEstimate;
  return {
    exact: rows.isComplete ? rows.rows.length : exact.error ? null : (exact.data?.count ?? null),
    // Statistics lag behind: fewer than are on the screen would be plainly wrong.
    estimate: estimate !== null && estimate > rows.rows.length ? estimate : null,
    error: rows.isComplete ? null : exact.error,
    retry: () => void exact.refetch(),
  };
}
