import { z } from 'zod';
import { flag, route } from '@/lib/http/route';
import { withRecentCatalog } from '@/lib/jobs/recent-catalog';
import { listRuns, startRun } from '@/lib/jobs/runs/runs';
import { runPage, runRequest } from '@/lib/jobs/runs/types';

export const GET = route(
  {
    summary: 'Runs, newest first',
    query: z.object({
      table: z.string().optional().describe('Only runs that include this `schema.Class`.'),
      active: flag().describe('Only queued and running runs.'),
      limit: z.coerce.number().int().min(1).max(200).default(50),
      after: z.string().optional(),
    }),
    response: runPage,
  },
  ({ context, query }) => listRuns(context, query),
);

export const POST = route(
  { summary: 'Start populating a table', body: runRequest, response: z.object({ id: z.string() }) },
  async ({ context, body }) => startRun(await withRecentCatalog(context), body),
);
