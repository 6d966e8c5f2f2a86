import { z } from 'zod';

export const values = z.strictObject({
  maxDecodedMegabytes: z.number().positive().default(512).describe('A larger blob is not decoded.'),
});
