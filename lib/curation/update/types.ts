import { z } from 'zod';
import type { Row, RowKey } from '@/lib/values/types';

export const mostRowsEdited = 1000;

const values = z.record(z.string(), z.unknown());

export const rowToEdit = z.strictObject({
  key: values.describe('The whole primary key.'),
  expect: values
    .optional()
    .describe('What attributes must still hold. For a blob: `{"sha256": …}`, from `digest`.'),
});

export const newValues = values.describe('Secondary attributes. A blob is given as for an insert.');

export const editRequest = z.strictObject({
  rows: z.array(rowToEdit).min(1).max(mostRowsEdited),
  set: newValues,
  deleteResults: z
    .string()
    .optional()
    .describe(
      'The fingerprint of a `resultsOnly` preview. Those results are deleted in the same transaction.',
    ),
});

export type EditRequest = z.output<typeof editRequest>;

/** A row that someone else changed. Errors carry a list of them as `details.conflicts`. */
export interface EditConflict {
  key: RowKey;
  attributes: string[];
  current: Row;
}
