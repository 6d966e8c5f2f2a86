import { z } from 'zod';
import { route } from '@/lib/http/route';
import { withRecentCatalog } from '@/lib/jobs/recent-catalog';
import { getProgress } from '@/lib/jobs/status/progress';
import { progress } from '@/lib/jobs/types';

export const GET = route(
  {
    summary: 'Where each imported and computed table stands',
    description: 'Counts are shared by all requests of an account. `countedAt` tells the age of each.',
    query: z.object({
      wait: z.coerce
        .number()
        .min(0)
        .max(300)
        .optional()
        .describe("Seconds to wait for counts. Unset, waits for the pipeline's code to load and then 3 s."),
    }),
    response: progress,
  },
  async ({ context, query: { wait } }) =>
    wait === undefined
      ? getProgress(await withRecentCatalog(context))
      : getProgress(context, { waitMs: wait * 1000 }),
);
