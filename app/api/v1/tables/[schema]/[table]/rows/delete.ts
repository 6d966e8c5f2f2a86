import { z } from 'zod';
import { asDeclaredNow } from '@/lib/curation/delete/declared-now';
import { deleteRows } from '@/lib/curation/delete/delete-rows';
import { previewDelete } from '@/lib/curation/delete/preview';
import { cascadeRequest, deleteResult } from '@/lib/curation/delete/types';
import { flag, tableRoute } from '@/lib/http/route';

export const DELETE = tableRoute(
  {
    summary: 'Delete rows with all that depends on them',
    description: 'Refused without a restriction, and with 409 if a part would go without its master.',
    query: z.object({
      where: cascadeRequest.shape.where,
      dryRun: flag().describe('Only count.'),
      masters: flag().describe('Take the masters of affected parts too.'),
      expect: z
        .string()
        .optional()
        .describe('The `fingerprint` of a dry run. If the cascade has changed, nothing is deleted.'),
    }),
    response: deleteResult.partial({ undo: true }).extend({ fingerprint: z.string().optional() }),
  },
  async ({ context, table, query: { dryRun, ...query }, signal }) => {
    const target = await asDeclaredNow(context, table);
    const request = { ...query, resultsOnly: false };
    if (!dryRun) return deleteRows(...target, request, signal);
    const { tables, fingerprint } = await previewDelete(...target, request, signal);
    return { tables: tables.map(({ schema, name, count }) => ({ schema, name, count })), fingerprint };
  },
);
