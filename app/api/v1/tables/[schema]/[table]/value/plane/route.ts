import { z } from 'zod';
import { flag, tableRoute } from '@/lib/http/route';
import { valueSource } from '@/lib/query/value';
import { runOperation } from '@/lib/values/blob/off-thread';
import { plane } from '@/lib/values/blob/views';
import { complexPart, index, partParameters, sliceParameters, windowParameters } from '../parameters';

export const GET = tableRoute(
  {
    summary: 'Two axes of an array as a heat map or picture',
    query: z.object({
      ...partParameters,
      ...sliceParameters,
      ...windowParameters,
      part: complexPart,
      low: z.coerce.number().optional().describe('The value at the bottom of the colour scale.'),
      high: z.coerce.number().optional().describe('The value at its top.'),
      colour: flag().describe('Takes the last axis as red, green and blue, if it can be.'),
      cells: index()
        .max(2 ** 22)
        .optional()
        .describe('The most cells.'),
    }),
    response: plane,
  },
  async ({ context, table, query, signal }) => {
    const source = await valueSource(context, table, query, signal);
    return await runOperation('plane', [source], query, signal);
  },
);
