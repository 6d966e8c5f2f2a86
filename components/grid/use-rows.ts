import { keepPreviousData, useInfiniteQuery, useQueryClient } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { api } from '@/components/api/client';
import { freshness } from '@/components/query/freshness';
import type { Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import type { Query, RowsRequest, RowsResponse } from '@/lib/query/types';
import type { Row } from '@/lib/values/types';
import { listingOf, type FirstPage } from './first-page';

type Cursor = Pick<RowsRequest, 'after' | 'before' | 'last'>;

const laterPageRows = 300;
const noRows: Row[] = [];

/** Back brings the same first page again, which by then is old. */
const arrivals = new Map<string, number>();

function arrivalOf({ visit }: FirstPage): number {
  if (typeof window === 'undefined') return Date.now();
  if (!arrivals.has(visit)) arrivals.set(visit, Date.now());
  return arrivals.get(visit) ?? 0;
}

/** The rows loaded so far, from the start of the result or from its end. */
export function useRows(table: Table, query: Query, first: FirstPage) {
  const client = useQueryClient();
  const wanted = listingOf(table, query);
  const [endOf, setEndOf] = useState<string | null>(null);
  const [stoppedOf, setStoppedOf] = useState<string | null>(null);
  if (endOf !== null && endOf !== wanted) setEndOf(null);
  if (stoppedOf !== null && stoppedOf !== wanted) setStoppedOf(null);
  const [fromEnd, stopped] = [endOf === wanted, stoppedOf === wanted];

  // With the visit in the key, rows that the server has just sent are never passed over for older ones.
  const queryKey = ['data', 'rows', first.visit, wanted, fromEnd];
  const sent = !fromEnd && first.listing === wanted ? first.page : null;
  const result = useInfiniteQuery({
    queryKey,
    async queryFn({ pageParam, signal }) {
      const limit = pageParam.after || pageParam.before ? laterPageRows : undefined;
      const request = { ...query, ...pageParam, limit, json: 'text' };
      const page = await api<RowsResponse>(tableLink(table, 'rows'), { query: request, signal });
      return { ...page, listing: `${wanted} ${fromEnd}` };
    },
    initialPageParam: (fromEnd ? { last: true } : {}) as Cursor,
    getNextPageParam: ({ next }): Cursor | null => (next === null ? null : { after: next }),
    getPreviousPageParam: ({ previous }): Cursor | null => (previous === null ? null : { before: previous }),
    initialData: sent ? { pages: [{ ...sent, listing: `${wanted} false` }], pageParams: [{}] } : undefined,
    initialDataUpdatedAt: () => arrivalOf(first),
    placeholderData: keepPreviousData,
    enabled: !stopped,
    ...freshness(table),
  });

  const pages = stopped && result.isPlaceholderData ? undefined : result.data?.pages;
  const rows = useMemo(() => pages?.flatMap((page) => page.rows) ?? noRows, [pages]);
  const isSettled = !!pages && !result.isPlaceholderData;
  const mayLoad = isSettled && !result.isFetching && !result.isError && !stopped;
  return {
    rows,
    sample: pages?.at(fromEnd ? -1 : 0)?.rows ?? noRows,
    /** Names the rows on the screen, which while `stale` are those of the query before. */
    listing: `${first.visit} ${pages?.[0]?.listing}`,
    stale: !!pages && result.isPlaceholderData,
    isSettled,
    isComplete: isSettled && !result.hasNextPage && !result.hasPreviousPage,
    hasMore: isSettled && result.hasNextPage,
    isFetching: result.isFetching,
    error: result.error,
    fromEnd,
    stopped,
    loadAfter: mayLoad && result.hasNextPage ? result.fetchNextPage : null,
    loadBefore: mayLoad && fromEnd && result.hasPreviousPage ? result.fetchPreviousPage : null,
    setFromEnd: (now: boolean) => setEndOf(now ? wanted : null),
    /** Dropping the request makes the server end its query. */
    stop() {
      setStoppedOf(wanted);
      void client.cancelQueries({ queryKey });
    },
    retry() {
      setStoppedOf(null);
      void (result.isFetchNextPageError ? result.fetchNextPage() : result.refetch());
    },
  };
}

export type Rows = ReturnType<typeof useRows>;
