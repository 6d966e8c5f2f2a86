import { z } from 'zod';
import { limits } from '../limits';

const changeable = {
  name: z.string().trim().min(1, 'A view needs a name').max(120),
  // Percent-encoding takes three characters for a byte.
  search: z
    .string()
    .max(4 * limits.restrictionBytes)
    .describe("The page's query string, without the question mark."),
  shared: z.boolean().describe('Shows it to every account that can read all the tables it uses.'),
  pinned: z.boolean().describe("Puts it on this account's home page."),
};

export const newViewSchema = z.strictObject({
  name: changeable.name,
  table: z.string().describe('schema.Class'),
  page: z.enum(['rows', 'summary']).default('rows'),
  search: changeable.search.default(''),
  shared: changeable.shared.default(false),
  pinned: changeable.pinned.default(false),
});

export const viewChangesSchema = z.strictObject(changeable).partial();

export const viewSchema = z.object({
  ...changeable,
  id: z.string(),
  table: z.string().describe('schema.sql_name'),
  page: z.enum(['rows', 'summary']),
  author: z.string(),
  mine: z.boolean(),
  updatedAt: z.string(),
});
