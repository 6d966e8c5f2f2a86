import { z } from 'zod';
import { errorCodes } from '@/lib/errors';
import { keyParameter } from '@/lib/http/input';

const text = (description: string) => z.string().optional().describe(description);

export const rowsParameters = {
  where: text("A restriction, such as sex = 'F' and has ephys.Recording."),
  add: text('Joined, aggregated and calculated columns, such as units: count of ephys.Unit.'),
};

export const queryParameters = {
  ...rowsParameters,
  sort: text('Attributes to sort by, each with - before it to descend: a,-b.'),
  columns: text('The columns to give, in order, each perhaps renamed: subject_id,grams:weight.'),
};

export const summaryParameters = {
  by: text('What to group by: sex,month(born).'),
  measures: text('count unless given: count,mean(weight).'),
};

export const scalarSchema = z.union([z.string(), z.number(), z.boolean(), z.null()]);

export const keyParameters = { key: keyParameter() };

export const rowSchema = z.record(z.string(), z.unknown());

export const relatedTableSchema = z.object({
  table: z.string().describe('schema.sql_name'),
  where: z.string().describe('Selects the rows in that table.'),
  count: z.number().nullable(),
  error: z.object({ code: z.enum(errorCodes), message: z.string() }).optional(),
});
