'use client';

import {
  infiniteQueryOptions,
  keepPreviousData,
  useInfiniteQuery,
  useQuery,
  useQueryClient,
} from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { api } from '@/components/api/client';
import type { Table } from '@/lib/catalog/types';
import type { Choices } from '@/lib/curation/choices';
import { tableLink } from '@/lib/links';
import type { Row } from '@/lib/values/types';

const typingPauseMs = 120;

function choicesQuery(parent: Table, where: string, search: string) {
  return infiniteQueryOptions({
    queryKey: ['data', 'choices', parent.id, where, search],
    queryFn: ({ pageParam, signal }) =>
      api<Choices>(tableLink(parent, 'choices'), { query: { where, search, after: pageParam }, signal }),
    initialPageParam: '',
    getNextPageParam: (page) => page.next,
    staleTime: 5000,
  });
}

/** The rows of a parent that match what is being typed, a page at a time. */
export function useChoices(parent: Table, where: string, typed: string, enabled: boolean) {
  const client = useQueryClient();
  const [search, setSearch] = useState(typed);
  useEffect(() => {
    const timer = setTimeout(() => setSearch(typed), typingPauseMs);
    return () => clearTimeout(timer);
  }, [typed]);
  const query = useInfiniteQuery({
    ...choicesQuery(parent, where, search),
    enabled,
    placeholderData: keepPreviousData,
  });

  return {
    query,
    rows: query.data?.pages.flatMap((page) => page.rows) ?? [],
    /** False while the rows shown answer something typed earlier. */
    isCurrent: search === typed && query.isSuccess && !query.isPlaceholderData,
    /** For a typist who does not look at the list: M12 must not pass for M123, though it be the only match. */
    async exactMatch(): Promise<Row | undefined> {
      const found = await client
        .fetchInfiniteQuery(choicesQuery(parent, where, typed))
        .catch(() => undefined);
      const page = found?.pages[0];
      return page?.exact === 1 ? page.rows[0] : undefined;
    },
  };
}

/** The row that has been chosen, to describe it; null if there is none such. */
export function useChosenRow(parent: Table, where: string | undefined): Row | null | undefined {
  return useQuery({
    queryKey: ['data', 'chosen', parent.id, where],
    queryFn: async ({ signal }) =>
      (await api<Choices>(tableLink(parent, 'choices'), { query: { where }, signal })).rows[0] ?? null,
    enabled: where !== undefined,
  }).data;
}
