import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { valueSource } from '@/lib/query/value';
import { runOperation } from '@/lib/values/blob/off-thread';
import { events } from '@/lib/values/blob/views';
import { partParameters } from '../parameters';

export const GET = tableRoute(
  {
    summary: 'A rising vector, such as spike times, as events and their counts in bins',
    query: z.object({
      ...partParameters,
      from: z.coerce.number().optional().describe('The earliest time.'),
      to: z.coerce.number().optional().describe('The latest time.'),
    }),
    response: events,
  },
  async ({ context, table, query, signal }) =>
    runOperation('events', [await valueSource(context, table, query, signal)], query, signal),
);
