import { asDeclaredNow } from '@/lib/curation/delete/declared-now';
import { previewDelete } from '@/lib/curation/delete/preview';
import { cascadeRequest, deletePreview } from '@/lib/curation/delete/types';
import { tableRoute } from '@/lib/http/route';

export const POST = tableRoute(
  {
    summary: 'Preview a delete: counts, sample rows, obstacles and what undo would keep',
    body: cascadeRequest.strict(),
    response: deletePreview,
  },
  async ({ context, table, body, signal }) =>
    previewDelete(...(await asDeclaredNow(context, table)), body, signal),
);
