import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { valueSource } from '@/lib/query/value';
import { runOperation } from '@/lib/values/blob/off-thread';
import { lines } from '@/lib/values/blob/views';
import { complexPart, index, partParameters, sliceParameters } from '../parameters';

export const GET = tableRoute(
  {
    summary: 'An array as lines, thinned so that its peaks are kept',
    query: z.object({
      ...partParameters,
      ...sliceParameters,
      part: complexPart,
      first: index().optional().describe('The first of up to 8 lines.'),
      x: z.string().optional().describe('The attribute to plot against.'),
      xPath: z.string().default('').describe('A part of that attribute.'),
      from: z.coerce.number().optional().describe('The lowest x.'),
      to: z.coerce.number().optional().describe('The highest x.'),
      points: index().optional().describe('The most points, up to 5,600.'),
    }),
    response: lines,
  },
  async ({ context, table, query, signal }) => {
    const { key, where, x } = query;
    const sources = [await valueSource(context, table, query, signal)];
    if (x === query.attribute && !query.file) sources.push(sources[0]!);
    else if (x) sources.push(await valueSource(context, table, { key, where, attribute: x }, signal));
    return await runOperation('lines', sources, query, signal);
  },
);
