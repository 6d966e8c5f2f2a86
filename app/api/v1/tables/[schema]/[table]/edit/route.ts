import { z } from 'zod';
import { asDeclaredNow } from '@/lib/curation/delete/declared-now';
import { deleteResult } from '@/lib/curation/delete/types';
import { editRequest } from '@/lib/curation/update/types';
import { updateRows } from '@/lib/curation/update/update-rows';
import { tableRoute } from '@/lib/http/route';
import { restoreJsonText } from '../rows/json-text';

export const POST = tableRoute(
  {
    summary: 'Give several rows the same new values, all or none',
    body: editRequest,
    maxBodyBytes: 64 * 2 ** 20,
    response: z.object({ updated: z.int(), deleted: deleteResult.nullable() }),
  },
  async ({ context, table, body, bodyText, signal }) => {
    restoreJsonText(table, body, bodyText, ({ set, rows }) => [set, ...rows.map((row) => row.expect)]);
    return updateRows(...(await asDeclaredNow(context, table)), body, signal);
  },
);
