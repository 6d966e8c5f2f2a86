import { z } from 'zod';
import { writeLimits } from '@/lib/curation/permissions';
import { route } from '@/lib/http/route';

export const GET = route(
  {
    summary: 'The schemas in which pipedeck.json turns deleting, or all writing, off',
    response: z.object({ schemas: z.record(z.string(), z.enum(['readOnly', 'noDelete'])) }),
  },
  async ({ context }) => ({ schemas: writeLimits(context.catalog) }),
);
