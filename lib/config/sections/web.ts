import { z } from 'zod';

export const web = z.strictObject({
  publicUrl: z
    .url({ protocol: /^https?$/, error: 'expected an http or https address' })
    .optional()
    .describe('The address that people use, when a reverse proxy is in front.'),
  trustProxy: z.boolean().default(false).describe('Believe the X-Forwarded-* headers of a reverse proxy.'),
});
