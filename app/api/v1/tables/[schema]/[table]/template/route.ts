import { z } from 'zod';
import { csvTemplate, xlsxTemplate } from '@/lib/curation/import/template';
import { tableRoute } from '@/lib/http/route';

const mediaTypes = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

export const GET = tableRoute(
  {
    summary: 'An empty file with the header that an import needs',
    query: z.object({ format: z.enum(['csv', 'xlsx']).default('csv') }),
    produces: ['text/csv', mediaTypes.xlsx],
  },
  ({ table, query: { format } }) => {
    const name = `${table.schema}.${table.className}-template.${format}`.replace(/[^\w.-]/g, '_');
    return new Response(format === 'csv' ? csvTemplate(table) : new Uint8Array(xlsxTemplate(table)), {
      headers: {
        'content-type': mediaTypes[format],
        'content-disposition': `attachment; filename="${name}"`,
      },
    });
  },
);
