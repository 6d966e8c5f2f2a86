import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { relatedTo } from '@/lib/query/lineage';
import { keyParameters, relatedTableSchema } from '../schemas';

export const GET = tableRoute(
  {
    summary: 'Count the rows of each table with a row as the context',
    query: z.object(keyParameters),
    response: z.object({ tables: z.array(relatedTableSchema) }),
  },
  ({ context, table, query, signal }) => relatedTo(context, table, query.key, { signal }),
);
