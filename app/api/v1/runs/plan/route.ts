import { route } from '@/lib/http/route';
import { withRecentCatalog } from '@/lib/jobs/recent-catalog';
import { planRun } from '@/lib/jobs/runs/plan';
import { runPlan, runRequest } from '@/lib/jobs/runs/types';

export const POST = route(
  { summary: 'What a run would do, without starting it', body: runRequest, response: runPlan },
  async ({ context, body }) => planRun(await withRecentCatalog(context), body),
);
