import { z } from 'zod';
import { route } from '@/lib/http/route';
import { withRecentCatalog } from '@/lib/jobs/recent-catalog';
import { changeJobs } from '@/lib/jobs/tables/job-actions';
import { jobActionRequest } from '@/lib/jobs/types';

export const POST = route(
  {
    summary: 'Retry, ignore, un-ignore, release or prioritize jobs',
    body: jobActionRequest,
    response: z.object({ changed: z.int() }),
  },
  async ({ context, body }) => changeJobs(await withRecentCatalog(context), body),
);
