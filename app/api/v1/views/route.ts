import { z } from 'zod';
import { route } from '@/lib/http/route';
import { listViews, saveView } from '@/lib/query/views/saved-views';
import { newViewSchema, viewSchema } from '@/lib/query/views/schemas';

export const GET = route(
  { summary: 'List saved views, own and shared', response: z.object({ views: z.array(viewSchema) }) },
  async ({ context }) => ({ views: await listViews(context) }),
);

export const POST = route(
  { summary: 'Save a view', body: newViewSchema, response: viewSchema },
  ({ context, body }) => saveView(context, body),
);
