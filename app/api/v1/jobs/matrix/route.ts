import { z } from 'zod';
import { flag, route } from '@/lib/http/route';
import { getMatrix } from '@/lib/jobs/status/matrix';
import { matrix } from '@/lib/jobs/types';

export const GET = route(
  {
    summary: "A table's rows against the imported and computed tables below it",
    query: z.object({
      by: z.string().describe('`schema.Class`'),
      where: z.string().optional().describe('A restriction on its rows.'),
      failed: flag().describe('Only rows with a failed key.'),
      limit: z.coerce.number().int().min(1).max(200).default(50),
      after: z.string().optional(),
    }),
    response: matrix,
  },
  ({ context, query, signal }) => getMatrix(context, query, signal),
);
