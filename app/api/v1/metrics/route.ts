import { route } from '@/lib/http/route';
import { formatMetrics } from '@/lib/jobs/status/metrics';
import { getProgress } from '@/lib/jobs/status/progress';

export const GET = route(
  { summary: 'Progress and errors for Prometheus', produces: ['text/plain'] },
  async ({ context }) =>
    // Well inside Prometheus's default time limit of 10 s.
    new Response(formatMetrics(await getProgress(context, { waitMs: 5000 })), {
      headers: { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' },
    }),
);
