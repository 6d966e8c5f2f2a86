import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { valueSource } from '@/lib/query/value';
import { runOperation } from '@/lib/values/blob/off-thread';
import { partParameters } from '../parameters';

export const GET = tableRoute(
  {
    summary: 'A stored Plotly figure',
    query: z.object(partParameters),
    response: z.looseObject({ data: z.array(z.unknown()), layout: z.unknown() }),
  },
  async ({ context, table, query, signal }) => {
    const json = await runOperation(
      'figure',
      [await valueSource(context, table, query, signal)],
      query,
      signal,
    );
    return new Response(json, { headers: { 'content-type': 'application/json' } });
  },
);
