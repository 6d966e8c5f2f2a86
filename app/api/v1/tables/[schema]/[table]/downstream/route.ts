import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { downstreamOf } from '@/lib/query/lineage';
import { keyParameters, relatedTableSchema } from '../schemas';

export const GET = tableRoute(
  {
    summary: 'Count the rows that depend on a row',
    query: z.object(keyParameters),
    response: z.object({ tables: z.array(relatedTableSchema) }),
  },
  ({ context, table, query, signal }) => downstreamOf(context, table, query.key, { signal }),
);
