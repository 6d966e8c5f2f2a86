import { route } from '@/lib/http/route';
import { getActivity } from '@/lib/jobs/status/activity';
import { activity } from '@/lib/jobs/types';

export const GET = route(
  { summary: 'Errors by cause, reservations, and recent throughput', response: activity },
  ({ context }) => getActivity(context),
);
