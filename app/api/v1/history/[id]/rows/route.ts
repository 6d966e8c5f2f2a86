import { z } from 'zod';
import { listChangedRows } from '@/lib/curation/history/read';
import { changedRowsPage } from '@/lib/curation/history/types';
import { keyParameter } from '@/lib/http/input';
import { route } from '@/lib/http/route';

export const GET = route(
  {
    summary: 'List the rows of one change, before and after',
    query: z.object({
      change: z.string().describe("The `id` of one of the entry's changes."),
      key: keyParameter().optional(),
      limit: z.coerce.number().int().min(1).max(1000).default(50),
      after: z.coerce.number().int().min(0).optional(),
    }),
    response: changedRowsPage,
  },
  ({ context, params: { id = '' }, query }) => listChangedRows(context, id, query),
);
