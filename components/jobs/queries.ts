'use client';

import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { useCatalog } from '@/components/api/use-catalog';
import { findTable } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import type { RunPage } from '@/lib/jobs/runs/types';
import type { Activity, JobPage, JobStatus, NamedTable } from '@/lib/jobs/types';
import { pollMs } from './use-progress';

export const jobsKey = ['data', 'jobs'];

export function useActivity() {
  return useQuery({
    queryKey: [...jobsKey, 'activity'],
    queryFn: ({ signal }) => api<Activity>('/jobs/activity', { signal }),
    refetchInterval: pollMs,
  });
}

export type JobQuery = { table?: string; status: JobStatus; cause?: string; where?: string };

export function useJobs(query: JobQuery) {
  return useInfiniteQuery({
    queryKey: [...jobsKey, 'list', query],
    queryFn: ({ signal, pageParam }) =>
      api<JobPage>('/jobs', { query: { ...query, limit: 50, after: pageParam }, signal }),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
    refetchInterval: 2 * pollMs,
  });
}

export function useRuns(query: { table?: string; limit: number }) {
  return useInfiniteQuery({
    queryKey: [...jobsKey, 'runs', query],
    queryFn: ({ signal, pageParam }) =>
      api<RunPage>('/runs', { query: { ...query, after: pageParam }, signal }),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
    refetchInterval: pollMs,
  });
}

/** Undefined for a table that was declared since the browser's catalog was read. */
export function useTable({ schema, name }: NamedTable): Table | undefined {
  return findTable(useCatalog(), schema, name);
}
