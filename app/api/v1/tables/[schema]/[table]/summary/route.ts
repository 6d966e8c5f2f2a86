import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { rowsParameters, scalarSchema } from '@/lib/query/schemas';
import { summarise } from '@/lib/query/summary/summary';

const columns = z.array(z.looseObject({ name: z.string() }));

export const GET = tableRoute(
  {
    summary: 'Group rows and measure each group',
    query: z.object({
      ...rowsParameters,
      by: z.string().optional().describe('What to group by: sex,month(born).'),
      measures: z.string().optional().describe('count unless given: count,mean(weight).'),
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
