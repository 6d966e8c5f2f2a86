import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { estimateRows } from '@/lib/query/count';
import { rowsParameters } from '../schemas';

export const GET = tableRoute(
  {
    summary: 'Estimate the number of rows',
    description: "From the server's statistics, without reading a row. Null where they do not tell.",
    query: z.object(rowsParameters),
    response: z.object({ estimate: z.number().nullable() }),
  },
  async ({ context, table, query, signal }) => ({
    estimate: await estimateRows(context, table, query, { signal }),
  }),
);
