'use client';

import { queryOptions, useQuery, useSuspenseQuery } from '@tanstack/react-query';
import { use } from 'react';
import { browser } from 'react-dom';
import type { Catalog } from '@/lib/catalog/types';
import { api } from './client';

const refreshMs = 15_000;

const catalogQuery = queryOptions({
  queryKey: ['catalog'],
  async queryFn({ client, queryKey }): Promise<Catalog> {
    const known = client.getQueryData<Catalog>(queryKey);
    const { catalog } = await api<{ catalog: Catalog | null }>('/catalog/model', {
      query: { known: known?.version },
    });
    return (catalog ?? known) as Catalog;
  },
  staleTime: refreshMs,
  gcTime: Infinity,
  structuralSharing: false,
});

/** Suspends until the catalog has come, and leaves everything below the nearest Suspense to the browser. */
export function useCatalog(): Catalog {
  use(browser());
  return useSuspenseQuery(catalogQuery).data;
}

/** For what can be drawn before the catalog has come, on the server too. */
export function useCatalogIfLoaded(): Catalog | undefined {
  return useQuery(catalogQuery).data;
}

/** Keeps the catalog fresh for all; only the shell calls it. */
export function useWatchedCatalog(): Catalog | undefined {
  return useQuery({ ...catalogQuery, refetchInterval: refreshMs, refetchOnWindowFocus: true }).data;
}
