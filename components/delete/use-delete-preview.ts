'use client';

import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import type { Table } from '@/lib/catalog/types';
import type { DeletePreview } from '@/lib/curation/delete/types';
import { isAppError } from '@/lib/errors';
import { tableLink } from '@/lib/links';

/** The cascade, with the masters of its parts where it cannot go without them. It never changes unasked. */
export function useDeletePreview(table: Table, where: string, resultsOnly = false) {
  return useQuery({
    queryKey: ['delete-preview', table.id, where, resultsOnly],
    async queryFn({ signal }) {
      const preview = async (masters: boolean) => ({
        ...(await api<DeletePreview>(tableLink(table, 'delete/preview'), {
          body: { where, masters, resultsOnly },
          signal,
        })),
        masters,
      });
      return preview(false).catch((error: unknown) => {
        if (isAppError(error) && error.details?.needsMasters) return preview(true);
        throw error;
      });
    },
    staleTime: Infinity,
    gcTime: 0,
  });
}
