import { z } from 'zod';

export const signIn = z.strictObject({
  expiryHours: z.number().positive().default(168).describe('A sign-in ends after this long.'),
  recheckSeconds: z
    .number()
    .min(0)
    .default(60)
    .describe('A changed password or revoked grant takes effect within this time.'),
  attemptsPerMinute: z.int().min(1).default(10).describe('Failed sign-ins allowed in a minute.'),
});
