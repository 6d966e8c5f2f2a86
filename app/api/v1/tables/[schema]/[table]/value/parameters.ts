import { z } from 'zod';
import { keyParameter } from '@/lib/http/input';
import { complexParts } from '@/lib/values/blob/numbers';

export const index = () => z.coerce.number().int().min(0);

const indices = () =>
  z
    .string()
    .regex(/^\d{1,15}(,\d{1,15}){0,63}$/, 'expected whole numbers with commas between them')
    .transform((text) => text.split(',').map(Number));

const span = (what: string) =>
  indices()
    .pipe(z.tuple([z.number(), z.number()]))
    .optional()
    .describe(`The first ${what} and the one after the last, as 0,100.`);

export const rowParameters = {
  attribute: z.string().describe('A blob, attachment or stored file.'),
  where: z.string().optional().describe('A restriction that exactly one row meets.'),
  key: keyParameter().optional().describe("The row's primary key as a JSON object, in place of where."),
};

export const pathParameter = z
  .string()
  .default('')
  .describe('A part of the value, as a JSON Pointer: /filter/band.');

export const partParameters = {
  ...rowParameters,
  file: z.string().optional().describe('A path inside the value, if that is a folder.'),
  path: pathParameter,
  version: z
    .string()
    .optional()
    .describe('From value/view. Saves reading a large value again, and refuses to mix two of its versions.'),
};

export const sliceParameters = {
  axes: indices()
    .pipe(z.array(z.number()).max(2))
    .optional()
    .describe('The one or two axes that are shown, from 0.'),
  at: indices().optional().describe('An index for every axis. Those of the shown axes are ignored.'),
};

export const windowParameters = { rows: span('row'), columns: span('column') };

export const complexPart = z.enum(complexParts).optional().describe('What to show of complex numbers.');
