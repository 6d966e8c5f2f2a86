import { z } from 'zod';
import { publicRoute } from '@/lib/http/route';
import { getState } from '@/lib/state/client';

export const dynamic = 'force-dynamic';

export const GET = publicRoute(
  { summary: 'Answer once Pipedeck is ready', response: z.object({ status: z.literal('ok') }) },
  async () => {
    await getState();
    return { status: 'ok' };
  },
);
