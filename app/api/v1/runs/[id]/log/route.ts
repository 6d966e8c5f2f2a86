import { z } from 'zod';
import { flag, route } from '@/lib/http/route';
import { readRunLog } from '@/lib/jobs/runs/run-log';
import { runLog } from '@/lib/jobs/runs/types';

export const GET = route(
  {
    summary: "What a run's workers have printed",
    query: z.object({
      after: z.string().optional(),
      tail: flag().describe('Skip ahead to the last 64 KB of each worker.'),
    }),
    response: runLog,
  },
  ({ context, params, query }) => readRunLog(context, params.id ?? '', query),
);
