import { z } from 'zod';
import { insertForEach } from '@/lib/curation/insert/insert-for-each';
import { tableRoute } from '@/lib/http/route';
import { restoreJsonText } from '../rows/json-text';

export const POST = tableRoute(
  {
    summary: 'Insert one row for each row of a restricted parent, with shared values, all or none',
    body: z.strictObject({
      parent: z.string().describe('`schema.Class`'),
      foreignKey: z.string().optional().describe('Its name, where several lead to that parent.'),
      where: z.string().optional().describe('Restricts the parent.'),
      values: z.record(z.string(), z.unknown()).default({}),
      skipExisting: z.boolean().optional(),
      expect: z.int().optional().describe('Nothing is inserted unless this many parents match.'),
    }),
    response: z.object({ inserted: z.int(), skipped: z.int() }),
  },
  ({ context, table, body, bodyText, signal }) => {
    restoreJsonText(table, body, bodyText, ({ values }) => [values]);
    return insertForEach(context, table, body, signal);
  },
);
