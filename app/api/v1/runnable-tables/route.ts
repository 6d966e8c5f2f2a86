import { z } from 'zod';
import { route } from '@/lib/http/route';
import { runnableTables } from '@/lib/jobs/runs/plan';
import { tableAddress } from '@/lib/jobs/types';

export const GET = route(
  {
    summary: 'The tables that this account can populate',
    response: z.object({ tables: z.array(tableAddress) }),
  },
  async ({ context }) => ({ tables: await runnableTables(context) }),
);
