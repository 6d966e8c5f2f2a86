import { z } from 'zod';
import { parseJsonExactly } from '@/lib/http/input';
import { tableRoute } from '@/lib/http/route';
import { previewValues } from '@/lib/query/value-previews';
import { previewResult } from '@/lib/values/blob/views';
import { rowParameters } from '../parameters';

export const GET = tableRoute(
  {
    summary: 'The type, size and a small picture of one attribute in several rows',
    query: z.object({
      attribute: rowParameters.attribute,
      keys: z
        .string()
        .transform(parseJsonExactly)
        .pipe(z.array(z.record(z.string(), z.unknown())).max(16))
        .describe('Up to 16 primary keys, as a JSON array of objects.'),
    }),
    response: z.object({ previews: z.array(previewResult) }),
  },
  async ({ context, table, query, signal }) => ({
    previews: await previewValues(context, table, query.attribute, query.keys, signal),
  }),
);
