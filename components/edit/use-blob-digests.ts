'use client';

import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import type { Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import { keyOf } from '@/lib/values/format';
import { isBlobDescription, type Row } from '@/lib/values/types';

/** A larger blob is compared by its size, so that opening the form does not make the server read it. */
const largestDigested = 4 * 2 ** 20;

/** By attribute, what an edit should expect of a row's blobs. */
export function useBlobDigests(table: Table, row: Row | undefined) {
  const key = JSON.stringify(row && keyOf(table, row));
  const attributes = table.attributes.filter(({ name, type }) => {
    const value = row?.[name];
    const isInStore = type.kind === 'blob' && type.storage !== 'column';
    return isBlobDescription(value) && (isInStore || (value.bytes ?? Infinity) <= largestDigested);
  });
  return useQuery({
    queryKey: ['digests', table.id, key],
    async queryFn({ signal }) {
      const digestOf = (attribute: string) =>
        api<{ sha256: string | null }>(tableLink(table, 'digest'), { query: { key, attribute }, signal });
      return Object.fromEntries(
        await Promise.all(attributes.map(async ({ name }) => [name, await digestOf(name)] as const)),
      );
    },
    staleTime: Infinity,
    gcTime: 0,
  });
}
