import { z } from 'zod';
import { asDeclaredNow } from '@/lib/curation/delete/declared-now';
import { deleteRows } from '@/lib/curation/delete/delete-rows';
import { cascadeRequest, deleteResult } from '@/lib/curation/delete/types';
import { tableRoute } from '@/lib/http/route';

export const POST = tableRoute(
  {
    summary: 'Delete what a preview showed, or nothing if that has changed',
    body: cascadeRequest.extend({ expect: z.string().describe("The preview's fingerprint.") }).strict(),
    response: deleteResult,
  },
  async ({ context, table, body, signal }) =>
    deleteRows(...(await asDeclaredNow(context, table)), body, signal),
);
