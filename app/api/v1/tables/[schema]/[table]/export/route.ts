import { z } from 'zod';
import { contentDisposition } from '@/lib/http/content-disposition';
import { tableRoute } from '@/lib/http/route';
import { exportMediaTypes, exportRows } from '@/lib/query/export/export';
import { queryParameters } from '@/lib/query/schemas';
import { exportFormats } from '@/lib/query/types';

export const GET = tableRoute(
  {
    summary: 'Export all matching rows',
    description: 'Streamed, with no time limit. If the query fails part way, the connection is cut.',
    query: z.object({ ...queryParameters, format: z.enum(exportFormats).default('csv') }),
    produces: Object.values(exportMediaTypes),
  },
  async ({ context, table, query, signal, request }) => {
    const { body, mediaType, fileName } = await exportRows(context, table, query, signal);
    const headers = { 'content-type': mediaType, 'content-disposition': contentDisposition(fileName) };
    if (request.method !== 'HEAD') return new Response(body, { headers });
    await body.cancel();
    return new Response(null, { headers });
  },
);
