import { undoResult } from '@/lib/curation/delete/types';
import { undoDelete } from '@/lib/curation/delete/undo';
import { route } from '@/lib/http/route';

export const POST = route(
  { summary: 'Put back the hand-entered rows of a delete', response: undoResult },
  ({ context, params: { id = '' }, signal }) => undoDelete(context, id, signal),
);
