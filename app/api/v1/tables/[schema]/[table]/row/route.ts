import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { fetchRow } from '@/lib/query/rows';
import { keyParameters, rowSchema } from '../schemas';

export const GET = tableRoute(
  {
    summary: 'Read one row',
    description: 'JSON attributes are given as their text.',
    query: z.object(keyParameters),
    response: z.object({ row: rowSchema }),
  },
  async ({ context, table, query, signal }) => ({
    row: await fetchRow(context, table, query.key, { signal }),
  }),
);
