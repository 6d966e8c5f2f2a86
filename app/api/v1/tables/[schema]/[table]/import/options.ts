import { z } from 'zod';
import { mostColumns } from '@/lib/curation/import/sheet';
import {
  dateOrders,
  decimalMarks,
  delimiters,
  duplicateRules,
  encodings,
  type Delimiter,
  type Encoding,
} from '@/lib/curation/import/types';
import { scalarSchema } from '@/lib/curation/problems';
import { flag } from '@/lib/http/route';

export const importQuery = z.object({
  dryRun: flag().describe('Checks everything and saves nothing.'),
  duplicates: z
    .enum(duplicateRules)
    .default('refuse')
    .describe('What to do with a row whose key is stored already.'),
  ignoreExtra: flag().describe('Leaves out columns that match no attribute.'),
  blankAsEmpty: flag().describe('A blank cell is the empty string, where a text attribute needs a value.'),
  dateOrder: z.enum(dateOrders).optional(),
  decimal: z.enum(decimalMarks).optional(),
  encoding: z.enum(Object.keys(encodings) as Encoding[]).optional(),
  delimiter: z.enum(Object.keys(delimiters) as Delimiter[]).optional(),
  sheet: z.string().optional(),
  headerRow: z.coerce.number().int().min(0).optional().describe('Counted from 1; 0 when there is no header.'),
  columns: z
    .string()
    .optional()
    .describe('JSON: the attribute for a header or for a position such as `#3`; null ignores the column.'),
  values: z.string().optional().describe('JSON: what every row gets, for attributes that have no column.'),
  expect: z
    .string()
    .optional()
    .describe('The `digest` of a dry run. If the updates would be others, nothing is saved.'),
  progress: flag().describe(
    'Answers in JSON lines: `{progress}` as it goes, then a full `{report}` or an `{error}`.',
  ),
});

const position = z
  .string()
  .refine((text) => /^[1-9]\d*$/.test(text) && Number(text) <= mostColumns, 'not the number of a column');

/** The part `edits` of a multipart body. */
export const editsSchema = z.strictObject({
  columns: z.record(z.string(), z.string().nullable()).optional(),
  values: z.record(z.string(), scalarSchema).optional(),
  corrections: z.record(z.string().regex(/^[1-9]\d*$/), z.record(position, z.string())).optional(),
  skipRows: z.array(z.int()).optional(),
});
