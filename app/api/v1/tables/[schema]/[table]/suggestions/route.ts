import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { suggestValues } from '@/lib/query/summary/suggestions';
import { rowsParameters, scalarSchema } from '../schemas';

export const GET = tableRoute(
  {
    summary: 'Some stored values of an attribute',
    query: z.object({
      ...rowsParameters,
      attribute: z.string(),
      path: z.string().optional().describe('Leads into a JSON attribute: .bands[0]'),
      search: z.string().optional().describe('Text that the values contain.'),
    }),
    response: z.object({ values: z.array(scalarSchema), keys: z.array(z.string()) }),
  },
  ({ context, table, query, signal }) => suggestValues(context, table, query, { signal }),
);
