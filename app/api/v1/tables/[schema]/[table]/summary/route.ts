import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { summarise } from '@/lib/query/summary/summary';
import { rowsParameters, scalarSchema, summaryParameters } from '../schemas';

const columns = z.array(z.looseObject({ name: z.string() }));

export const GET = tableRoute(
  {
    summary: 'Group rows and measure each group',
    query: z.object({
      ...rowsParameters,
      ...summaryParameters,
      limit: z.coerce.number().int().min(1).optional().describe('Groups: 1000 unless given.'),
    }),
    response: z.object({
      by: columns,
      measures: columns,
      groups: z.array(
        z.object({ by: z.array(scalarSchema), measures: z.array(scalarSchema), where: z.string() }),
      ),
      truncated: z.boolean(),
    }),
  },
  ({ context, table, query, signal }) => summarise(context, table, query, { signal }),
);
