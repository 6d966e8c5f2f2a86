import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { valueSource } from '@/lib/query/value';
import { runOperation } from '@/lib/values/blob/off-thread';
import { cells } from '@/lib/values/blob/views';
import { partParameters, sliceParameters, windowParameters } from '../parameters';

export const GET = tableRoute(
  {
    summary: 'Up to 200 rows and 50 columns of an array, struct array or record array',
    query: z.object({ ...partParameters, ...sliceParameters, ...windowParameters }),
    response: cells,
  },
  async ({ context, table, query, signal }) =>
    runOperation('cells', [await valueSource(context, table, query, signal)], query, signal),
);
