import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { api } from '@/components/api/client';
import type { Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import type { SuggestionsRequest, SuggestionsResponse } from '@/lib/query/types';

/** The table that a condition speaks of, with its added columns among its attributes. */
export interface Scope {
  table: Table;
  add?: string;
}

const typingPauseMs = 150;
const none: SuggestionsResponse = { values: [], keys: [] };

/** Stored values that contain what was typed. They only save typing, so a failure shows none. */
export function useSuggestions(scope: Scope, request: SuggestionsRequest | null): SuggestionsResponse {
  const typed = request?.search ?? '';
  const [search, setSearch] = useState(typed);
  useEffect(() => {
    const timer = setTimeout(() => setSearch(typed), typingPauseMs);
    return () => clearTimeout(timer);
  }, [typed]);

  const source = [scope.table.id, scope.add, request?.attribute, request?.path].join('\n');
  const { data = none } = useQuery({
    queryKey: ['data', 'suggestions', source, search],
    queryFn: ({ signal }) =>
      api<SuggestionsResponse>(tableLink(scope.table, 'suggestions'), {
        query: { ...request, add: scope.add, search },
        signal,
      }),
    enabled: request !== null,
    staleTime: 30_000,
    placeholderData: (before, query) => (query?.queryKey[2] === source ? before : undefined),
  });
  if (!request) return none;
  const fits = (value: unknown) =>
    value !== null && String(value).toLowerCase().includes(typed.toLowerCase());
  return { values: data.values.filter(fits), keys: data.keys };
}
