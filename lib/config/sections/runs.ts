import { z } from 'zod';

export const runs = z.strictObject({
  maxConcurrent: z.int().min(1).default(4).describe('Runs beyond this many wait in a queue.'),
});
