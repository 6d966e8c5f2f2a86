import { z } from 'zod';

export const cascadeRequest = z.object({
  where: z.string().default('').describe('Which rows. It is required.'),
  masters: z.boolean().default(false).describe('Take the masters of affected parts too.'),
  resultsOnly: z
    .boolean()
    .default(false)
    .describe('Keep these rows, and delete only the imported and computed rows that depend on them.'),
});

export type CascadeRequest = z.output<typeof cascadeRequest>;

const tableCount = z.object({ schema: z.string(), name: z.string(), count: z.int() });

export const deletePreview = z.object({
  /** Parents first. */
  tables: z.array(
    tableCount.extend({
      recomputable: z.boolean().describe('Filled by populate, and so not kept for undo.'),
      mastersTaken: z.int().describe('Rows that go only because a part of theirs does.'),
      refusal: z.string().nullable().describe('Why this table would stop the delete.'),
      sample: z.array(z.record(z.string(), z.unknown())),
    }),
  ),
  fingerprint: z.string().describe('Pass it as `expect` to delete only if the cascade is still this one.'),
  undo: z.object({
    days: z.number(),
    bytes: z.number(),
    limitBytes: z.number(),
    refusal: z.string().nullable().describe('Why the hand-entered rows would not be kept.'),
  }),
});

export type DeletePreview = z.output<typeof deletePreview>;

export const deleteResult = z.object({
  tables: z.array(tableCount),
  undo: z.string().nullable().describe('The history entry from which the hand-entered rows can be put back.'),
});

export type DeleteResult = z.output<typeof deleteResult>;

export const undoResult = z.object({
  tables: z.array(tableCount).describe('What was put back.'),
  waiting: z
    .array(tableCount)
    .describe('Still kept: these rows refer to results that must be populated first.'),
});

export type UndoResult = z.output<typeof undoResult>;
