'use client';

import { useQueryClient } from '@tanstack/react-query';
import { toast } from 'sonner';
import { api } from '@/components/api/client';
import type { UndoResult } from '@/lib/curation/delete/types';
import { messageOf } from '@/lib/errors';
import { plural } from '@/lib/format';
import { rowsIn } from './cascade-list';

export const longToastMs = 15_000;

/** Undoes a delete and says how it went. It still works after its component has gone, as from a toast. */
export function useUndo(): (entryId: string) => Promise<void> {
  const queries = useQueryClient();
  return async (entryId) => {
    try {
      const { tables, waiting } = await api<UndoResult>(`/history/${entryId}/undo`, { method: 'POST' });
      const title = `Put back ${plural(rowsIn(tables), 'row')}`;
      if (waiting.length === 0) toast.success(title);
      else {
        const description = `Still kept: ${plural(rowsIn(waiting), 'row')} below deleted results. Populate those results, then undo again from History.`;
        toast.warning(title, { description, duration: Infinity });
      }
    } catch (error) {
      toast.error(messageOf(error), { duration: Infinity });
    }
    await queries.invalidateQueries({ queryKey: ['data'] });
  };
}
