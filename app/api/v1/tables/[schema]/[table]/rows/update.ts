import { z } from 'zod';
import { newValues, rowToEdit } from '@/lib/curation/update/types';
import { updateRows } from '@/lib/curation/update/update-rows';
import { tableRoute } from '@/lib/http/route';
import { restoreJsonText } from './json-text';

export const PATCH = tableRoute(
  {
    summary: 'Update one row',
    description:
      'If `expect` is not met, the answer is 409, with the row as it is now in `error.details.conflicts`.',
    body: rowToEdit.extend({ set: newValues }),
    maxBodyBytes: 64 * 2 ** 20,
    response: z.object({ updated: z.int() }),
  },
  async ({ context, table, body, bodyText, signal }) => {
    restoreJsonText(table, body, bodyText, ({ set, expect }) => [set, expect]);
    const { set, ...row } = body;
    const { updated } = await updateRows(context, table, { rows: [row], set }, signal);
    return { updated };
  },
);
