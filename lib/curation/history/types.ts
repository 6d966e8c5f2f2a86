import { z } from 'zod';

export const historyActions = ['insert', 'import', 'update', 'delete', 'restore', 'populate'] as const;
export type HistoryAction = (typeof historyActions)[number];

export const changeKinds = ['insert', 'update', 'delete', 'populate'] as const;
export type ChangeKind = (typeof changeKinds)[number];

export const historyEntry = z.object({
  id: z.string(),
  user: z.string(),
  action: z.enum(historyActions),
  time: z.string(),
  confirmed: z.boolean().describe("False when the database's answer was lost: all of it happened, or none."),
  details: z.record(z.string(), z.unknown()),
  changes: z
    .array(
      z.object({
        id: z.string(),
        schema: z.string(),
        name: z.string(),
        kind: z.enum(changeKinds),
        count: z.int(),
        recorded: z.int(),
      }),
    )
    .describe('Only in tables that the account can read. `recorded` of the `count` rows can be listed.'),
  undo: z.object({ until: z.string(), rows: z.int(), allowed: z.boolean() }).nullable(),
  undone: z.boolean(),
});

export type HistoryEntry = z.output<typeof historyEntry>;

export const historyPage = z.object({ entries: z.array(historyEntry), next: z.string().nullable() });
export type HistoryPage = z.output<typeof historyPage>;

const row = z.record(z.string(), z.unknown()).optional();
export const changedRowsPage = z.object({
  rows: z.array(z.object({ before: row, after: row })),
  next: z.string().nullable(),
});
