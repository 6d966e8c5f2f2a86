import { z } from 'zod';
import { getQualifiedTable } from '@/lib/catalog/lookup';
import { listHistory } from '@/lib/curation/history/read';
import { historyActions, historyPage } from '@/lib/curation/history/types';
import { keyParameter } from '@/lib/http/input';
import { route } from '@/lib/http/route';

export const GET = route(
  {
    summary: 'List what was written through Pipedeck, newest first',
    query: z
      .object({
        table: z.string().optional().describe('`schema.Class`'),
        key: keyParameter().optional(),
        user: z.string().optional(),
        action: z.enum(historyActions).optional(),
        limit: z.coerce.number().int().min(1).max(200).default(30),
        after: z.coerce.number().int().optional(),
      })
      .refine(({ table, key }) => !key || table, 'A key needs a table.'),
    response: historyPage,
  },
  ({ context, query: { table, ...filter } }) =>
    listHistory(context, {
      ...filter,
      table: table === undefined ? undefined : getQualifiedTable(context.catalog, table),
    }),
);
