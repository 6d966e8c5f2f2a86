import { route } from '@/lib/http/route';
import { getRun } from '@/lib/jobs/runs/runs';
import { run } from '@/lib/jobs/runs/types';

export const GET = route({ summary: 'A run and its progress', response: run }, ({ context, params }) =>
  getRun(context, params.id ?? ''),
);
