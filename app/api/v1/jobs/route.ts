import { z } from 'zod';
import { route } from '@/lib/http/route';
import { withRecentCatalog } from '@/lib/jobs/recent-catalog';
import { listJobs } from '@/lib/jobs/tables/list-jobs';
import { jobPage, jobStatuses } from '@/lib/jobs/types';

export const GET = route(
  {
    summary: "The rows of DataJoint's job tables, by table and then newest first",
    query: z.object({
      status: z.enum(['', ...jobStatuses]).optional(),
      table: z.string().optional().describe('`schema.Class`'),
      where: z.string().optional().describe("A restriction on the table's keys."),
      cause: z.string().optional().describe('A group of errors, from `/jobs/activity`.'),
      limit: z.coerce.number().int().min(1).max(1000).default(100),
      after: z.string().optional(),
    }),
    response: jobPage,
  },
  async ({ context, query }) =>
    listJobs(await withRecentCatalog(context), { ...query, status: query.status || undefined }),
);
