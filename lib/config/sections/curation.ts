import { z } from 'zod';

const schemaPatterns = z.array(z.string().min(1)).default([]);

export const curation = z.strictObject({
  readOnly: schemaPatterns.describe(
    'Schemas in which nothing is entered, changed or deleted. `*` is any text.',
  ),
  noDelete: schemaPatterns.describe('Schemas from which nothing is deleted. `*` is any text.'),
  undoDays: z.number().min(0).default(30).describe('A delete can be undone for this long.'),
  undoMegabytes: z
    .number()
    .min(0)
    .default(200)
    .describe('A delete with more hand-entered data than this cannot be undone.'),
});
