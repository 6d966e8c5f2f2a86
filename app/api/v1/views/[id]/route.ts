import { z } from 'zod';
import { route } from '@/lib/http/route';
import { changeView, deleteView } from '@/lib/query/views/saved-views';
import { viewChangesSchema, viewSchema } from '@/lib/query/views/schemas';

export const PATCH = route(
  {
    summary: 'Change or pin a saved view',
    description: 'Whoever sees a view can pin it. Only its author can change the rest.',
    body: viewChangesSchema,
    response: viewSchema,
  },
  ({ context, params, body }) => changeView(context, params.id ?? '', body),
);

export const DELETE = route(
  { summary: 'Delete a saved view', response: z.object({ deleted: z.literal(true) }) },
  async ({ context, params }) => {
    await deleteView(context, params.id ?? '');
    return { deleted: true };
  },
);
