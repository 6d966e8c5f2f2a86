import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { countRows } from '@/lib/query/count';
import { rowsParameters } from '../schemas';

export const GET = tableRoute(
  {
    summary: 'Count rows exactly',
    query: z.object(rowsParameters),
    response: z.object({ count: z.number() }),
  },
  async ({ context, table, query, signal }) => ({
    count: await countRows(context, table, query, { signal }),
  }),
);
