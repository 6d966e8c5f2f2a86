import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { upstreamOf } from '@/lib/query/lineage';
import { keyParameters, relatedTableSchema, rowSchema } from '../schemas';

export const GET = tableRoute(
  {
    summary: 'The rows that a row came from',
    query: z.object(keyParameters),
    response: z.object({ tables: z.array(relatedTableSchema.extend({ rows: z.array(rowSchema) })) }),
  },
  ({ context, table, query, signal }) => upstreamOf(context, table, query.key, { signal }),
);
