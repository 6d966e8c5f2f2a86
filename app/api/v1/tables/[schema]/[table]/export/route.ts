import { z } from 'zod';
import { contentDisposition } from '@/lib/http/content-disposition';
import { flag, tableRoute } from '@/lib/http/route';
import { checkExport, exportMediaTypes, exportRows } from '@/lib/query/export/export';
import { exportFormats } from '@/lib/query/types';
import { queryParameters } from '../schemas';

export const GET = tableRoute(
  {
    summary: 'Export all matching rows',
    description: 'Streamed, with no time limit. If the query fails part way, the connection is cut.',
    query: z.object({
      ...queryParameters,
      format: z.enum(exportFormats).default('csv'),
      dryRun: flag().describe('Only checks: answers 204, or the error that the export would give.'),
    }),
    produces: Object.values(exportMediaTypes),
  },
  async ({ context, table, query, signal, request }) => {
    if (query.dryRun) {
      await checkExport(context, table, query, signal);
      return new Response(null, { status: 204 });
    }
    const { body, mediaType, fileName } = await exportRows(context, table, query, signal);
    const headers = { 'content-type': mediaType, 'content-disposition': contentDisposition(fileName) };
    if (request.method !== 'HEAD') return new Response(body, { headers });
    await body.cancel();
    return new Response(null, { headers });
  },
);
