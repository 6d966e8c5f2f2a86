import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { distributionOf } from '@/lib/query/summary/distribution';
import { rowsParameters, scalarSchema } from '../schemas';

const counted = z.object({ count: z.number(), where: z.string() });

export const GET = tableRoute(
  {
    summary: "The distribution of an attribute's values",
    query: z.object({ ...rowsParameters, attribute: z.string() }),
    response: z.object({
      kind: z.enum(['values', 'ranges']),
      bars: z.array(counted.extend({ label: z.string(), value: scalarSchema })),
      total: z.number(),
      nulls: counted,
      others: z.number(),
      min: scalarSchema,
      max: scalarSchema,
      mean: z.number().nullable(),
    }),
  },
  ({ context, table, query, signal }) => distributionOf(context, table, query, { signal }),
);
