import { z } from 'zod';
import { keyParameter } from '@/lib/http/input';
import { tableRoute } from '@/lib/http/route';
import { valueSource } from '@/lib/query/value';
import { runOperation } from '@/lib/values/blob/off-thread';
import { differences } from '@/lib/values/blob/views';
import { pathParameter, rowParameters } from '../parameters';

export const GET = tableRoute(
  {
    summary: 'Where the blobs of two rows differ',
    query: z.object({
      attribute: rowParameters.attribute,
      left: keyParameter(),
      right: keyParameter(),
      path: pathParameter,
    }),
    response: differences,
  },
  async ({ context, table, query: { attribute, left, right, path }, signal }) => {
    const sources = await Promise.all(
      [left, right].map((key) => valueSource(context, table, { attribute, key }, signal)),
    );
    return runOperation('differences', sources, { path }, signal);
  },
);
