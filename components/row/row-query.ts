import { queryOptions } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import type { Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import type { RelatedResponse, RowResponse, UpstreamResponse } from '@/lib/query/types';
import type { RowKey } from '@/lib/values/types';

interface Answers {
  row: RowResponse;
  upstream: UpstreamResponse;
  downstream: RelatedResponse;
}

export function rowQuery<Route extends keyof Answers>(route: Route, table: Table, rowKey: RowKey) {
  const key = JSON.stringify(rowKey);
  return queryOptions({
    queryKey: ['data', route, table.id, key],
    queryFn: ({ signal }) => api<Answers[Route]>(tableLink(table, route, { key }), { signal }),
    staleTime: 5000,
  });
}
