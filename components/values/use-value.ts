'use client';

import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { api, apiUrl } from '@/components/api/client';
import type { Table } from '@/lib/catalog/types';
import { tableLink, type Parameters } from '@/lib/links';
import { stepsOf } from '@/lib/values/blob/path';

/** A value, or a part of one, as the routes address it. */
export interface Place {
  table: Table;
  attribute: string;
  /** The primary key as JSON. */
  key: string | null;
  where?: string | null;
  file?: string;
  path?: string;
  version?: string;
}

export function nameOf({ attribute, path = '' }: Pick<Place, 'attribute' | 'path'>): string {
  return stepsOf(path).at(-1) ?? attribute;
}

export function valueUrl({ table, ...place }: Place, more: Parameters): string {
  return apiUrl(tableLink(table, 'value'), { ...place, ...more });
}

export function valueQuery<Answer>({ table, ...place }: Place, route: string, more: Parameters = {}) {
  const path = tableLink(table, `value/${route}`, { ...place, ...more });
  return {
    queryKey: ['data', 'value', path],
    queryFn: () => api<Answer>(path),
    // With a version, the answer can never change.
    staleTime: place.version ? Infinity : 0,
    gcTime: 60_000,
    refetchOnWindowFocus: false,
  };
}

/** For a plot or table that is moved about: keeps the last answer on screen, and asks for one at a time. */
export function useMovingQuery<Answer>(place: Place, route: string, more: Parameters) {
  const wanted = valueQuery<Answer>(place, route, more);
  const [asked, setAsked] = useState(wanted);
  const query = useQuery({ ...asked, placeholderData: keepPreviousData });
  const behind = asked.queryKey[2] !== wanted.queryKey[2];
  if (behind && !query.isFetching) setAsked(wanted);
  return query;
}

export function useSettled<Value>(value: Value, milliseconds: number): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), milliseconds);
    return () => clearTimeout(timer);
  }, [value, milliseconds]);
  return settled;
}
