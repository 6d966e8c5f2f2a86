import { z } from 'zod';
import { route } from '@/lib/http/route';
import { getJob } from '@/lib/jobs/tables/list-jobs';
import { jobDetail } from '@/lib/jobs/types';

export const GET = route(
  {
    summary: 'One job, with its stack trace',
    query: z.object({ table: z.string().describe('`schema.Class`'), id: z.string().min(1) }),
    response: jobDetail,
  },
  ({ context, query }) => getJob(context, query.table, query.id),
);
