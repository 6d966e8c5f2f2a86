import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { toast } from 'sonner';
import { api } from '@/components/api/client';
import type { Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import type { SavedView, SavedViewInput, SavedViewsResponse } from '@/lib/query/types';

export const viewsKey = ['views'];

export function useViews() {
  return useQuery({
    queryKey: viewsKey,
    queryFn: async ({ signal }) => (await api<SavedViewsResponse>('/views', { signal })).views,
  });
}

/** Null deletes the view. */
export function useChangeView({ id }: SavedView) {
  const client = useQueryClient();
  return useMutation({
    mutationFn: (changes: Partial<SavedViewInput> | null) =>
      api(
        `/views/${encodeURIComponent(id)}`,
        changes ? { method: 'PATCH', body: changes } : { method: 'DELETE' },
      ),
    onSuccess: () => client.invalidateQueries({ queryKey: viewsKey }),
    onError: (error) => toast.error(error.message),
  });
}

export function viewLink(view: SavedView, table: Table): string {
  return tableLink(table, view.page === 'summary' ? 'summary' : undefined, viewParameters(view));
}

export function viewParameters({ search }: SavedView): Record<string, string | undefined> {
  return Object.fromEntries(new URLSearchParams(search));
}
