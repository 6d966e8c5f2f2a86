import { z } from 'zod';

export const database = z.strictObject({
  connectionsPerAccount: z.int().min(1).default(8).describe('Most open connections for one account.'),
  connectionsTotal: z.int().min(1).default(64).describe('Most open connections for all accounts together.'),
  idleSeconds: z.number().positive().default(60).describe('An unused connection closes after this long.'),
  queryTimeoutSeconds: z
    .number()
    .positive()
    .default(30)
    .describe('The server stops a query after this long.'),
  tlsCa: z
    .string()
    .min(1)
    .optional()
    .describe("A PEM file. When set, TLS is required and the server's certificate is checked against it."),
});
