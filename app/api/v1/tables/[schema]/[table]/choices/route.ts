import { z } from 'zod';
import { findChoices } from '@/lib/curation/choices';
import { tableRoute } from '@/lib/http/route';

export const GET = tableRoute(
  {
    summary: 'Search rows by their key and describing attributes, to pick a parent',
    query: z.object({
      search: z.string().max(500).optional().describe('Words that must all occur.'),
      where: z.string().optional(),
      after: z.string().optional(),
    }),
    response: z.object({
      rows: z.array(z.record(z.string(), z.unknown())),
      exact: z.int().describe('How many rows at the start match by their key alone.'),
      next: z.string().nullable(),
    }),
  },
  ({ context, table, query, signal }) => findChoices(context, table, query, signal),
);
