import { z } from 'zod';

export const curation = z.strictObject({
  undoDays: z.number().min(0).default(30).describe('A delete can be undone for this long.'),
});
