import { z } from 'zod';
import { route } from '@/lib/http/route';

export const GET = route(
  {
    summary: "Give the catalog in the form that Pipedeck's pages use",
    description: 'Its fields follow the pages. Programs should read `/catalog`.',
    query: z.object({
      known: z.string().optional().describe('A version. If it is the current one, `catalog` is null.'),
    }),
    response: z.object({ catalog: z.looseObject({ version: z.string() }).nullable() }),
  },
  ({ context: { catalog }, query }) => (query.known === catalog.version ? { catalog: null } : { catalog }),
);
