import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { freshness } from '@/components/query/freshness';
import type { Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import type { SummaryRequest, SummaryResponse } from '@/lib/query/types';
import type { Row } from '@/lib/values/types';

export interface Summary extends SummaryResponse {
  /** The groups again, by the names of `by` and `measures`. */
  rows: Row[];
}

function withRows(response: SummaryResponse): Summary {
  // An attribute may itself be called count.
  const measures = response.measures.map((measure) =>
    response.by.some(({ name }) => name === measure.name)
      ? { ...measure, name: `${measure.name}(*)` }
      : measure,
  );
  const columns = [...response.by, ...measures];
  const rows = response.groups.map((group) => {
    const values = [...group.by, ...group.measures];
    return Object.fromEntries(columns.map(({ name }, index) => [name, values[index] ?? null]));
  });
  return { ...response, measures, rows };
}

export function useSummary(table: Table, { where, add, by, measures }: SummaryRequest) {
  const query = { where, add, by, measures };
  return useQuery({
    queryKey: ['data', 'summary', table.id, query],
    queryFn: ({ signal }) => api<SummaryResponse>(tableLink(table, 'summary'), { query, signal }),
    select: withRows,
    placeholderData: keepPreviousData,
    ...freshness(table),
  });
}
