import { z } from 'zod';
import { route } from '@/lib/http/route';
import { scheduleStatus } from '@/lib/jobs/runs/types';
import { listSchedules } from '@/lib/jobs/schedules';

export const GET = route(
  { summary: 'The configured schedules', response: z.object({ schedules: z.array(scheduleStatus) }) },
  ({ context }) => ({ schedules: listSchedules(context) }),
);
