import { route } from '@/lib/http/route';
import { cancelRun } from '@/lib/jobs/runs/runs';
import { run } from '@/lib/jobs/runs/types';

export const POST = route(
  {
    summary: 'Cancel a run',
    description: 'Its status becomes `cancelled` once its processes are gone and its reservations are freed.',
    response: run,
  },
  ({ context, params }) => cancelRun(context, params.id ?? ''),
);
