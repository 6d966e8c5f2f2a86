import { z } from 'zod';

export const values = z.strictObject({
  maxDecodedMegabytes: z
    .number()
    .positive()
    .max(2047)
    .default(512)
    .describe('A blob that is larger than this uncompressed is not decoded, but can be downloaded.'),
  maxDepth: z.int().min(1).max(500).default(100).describe('A blob nested more deeply is not decoded.'),
  previewKilobytes: z
    .number()
    .min(0)
    .default(1024)
    .describe('The most that is read of one value to draw its preview in a table.'),
  ambientAwsCredentials: z
    .boolean()
    .default(false)
    .describe("Lets an S3 store without keys use this machine's AWS profile or instance role."),
});
