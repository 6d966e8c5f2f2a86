import { z } from 'zod';
import { flag, tableRoute } from '@/lib/http/route';
import { limits } from '@/lib/query/limits';
import { rowWriter } from '@/lib/query/row-json';
import { fetchRows } from '@/lib/query/rows';
import { queryParameters, rowSchema } from '../schemas';

export const GET = tableRoute(
  {
    summary: 'Read a page of rows',
    query: z.object({
      ...queryParameters,
      limit: z.coerce
        .number()
        .optional()
        .describe(`Rows in the page: ${limits.defaultPageRows} unless given, at most ${limits.pageRows}.`),
      after: z.string().optional().describe('The "next" of the page before.'),
      before: z.string().optional().describe('The "previous" of the page after.'),
      last: flag().describe('Gives the last page.'),
      json: z.enum(['embedded', 'text']).default('embedded').describe('How JSON attributes are given.'),
    }),
    response: z.object({
      rows: z.array(rowSchema),
      next: z.string().nullable(),
      previous: z.string().nullable(),
    }),
  },
  async ({ context, table, query, signal }) => {
    const { rows, next, previous, columns } = await fetchRows(context, table, query, { signal });
    const write = rowWriter(columns, query.json === 'embedded');
    const lines = rows.map((row) => write(columns.map(({ name }) => row[name] ?? null)));
    const body = `{"rows":[${lines.join(',')}],"next":${JSON.stringify(next)},"previous":${JSON.stringify(previous)}}`;
    return new Response(body, { headers: { 'content-type': 'application/json' } });
  },
);
