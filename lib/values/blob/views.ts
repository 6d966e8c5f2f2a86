import { z } from 'zod';

// What the value routes answer. The browser imports only the types.

const failure = z.object({ code: z.string(), message: z.string() });

export const editableValue = z.object({
  json: z.string(),
  /** Whether the value is in the form that MATLAB reads, and should be saved so again. */
  matlab: z.boolean(),
  /** What saving `json` unchanged would alter, in words; empty if nothing. */
  losses: z.array(z.string()),
});
export type EditableValue = z.infer<typeof editableValue>;

/** One byte for each cell, row by row, in base64: 0 to 254 span `low` to `high`, and 255 is no number. */
export const plane = z.object({
  width: z.number(),
  height: z.number(),
  /** 3 or 4 for colour, whose bytes are the colour itself. */
  channels: z.number(),
  levels: z.string(),
  low: z.number(),
  high: z.number(),
  /** The window that it shows: the first index, and the one after the last. */
  rows: z.tuple([z.number(), z.number()]),
  columns: z.tuple([z.number(), z.number()]),
});
export type Plane = z.infer<typeof plane>;

export const preview = z.object({
  type: z.string(),
  bytes: z.number().nullable(),
  text: z.string().optional(),
  /** Heights from 0 to 100, with null for a gap. */
  spark: z.array(z.number().nullable()).optional(),
  thumbnail: plane.optional(),
  /** The browser can draw the file itself, and it is small enough to. */
  picture: z.boolean().optional(),
});
export type Preview = z.infer<typeof preview>;

export const previewResult = z.union([preview, z.object({ error: failure })]);
export type PreviewResult = z.infer<typeof previewResult>;

/** Of the finite elements; of their magnitude, if they are complex. */
export const statistics = z.object({
  count: z.number(),
  min: z.string().nullable(),
  max: z.string().nullable(),
  mean: z.number().nullable(),
  nan: z.number(),
  infinite: z.number(),
});
export type Statistics = z.infer<typeof statistics>;

export const treeNode = z.object({
  path: z.string(),
  label: z.string(),
  type: z.string(),
  text: z.string(),
  childCount: z.number(),
  /** There is more to it than `text` and its children: a plot, a table, a long string. */
  opens: z.boolean(),
  /** The first few, where they were cheap to send along. */
  get children() {
    return z.array(treeNode).optional();
  },
});
export type TreeNode = z.infer<typeof treeNode>;

export const downloadFormats = ['json', 'npy', 'csv', 'original'] as const;
export type DownloadFormat = (typeof downloadFormats)[number];

/** One part of a decoded value, and the ways in which it can be shown. */
export const partView = z.object({
  type: z.string(),
  /** The whole of a string or other single value, up to a limit. */
  text: z.object({ text: z.string(), cut: z.boolean() }).optional(),
  numbers: z
    .object({
      shape: z.array(z.number()),
      complex: z.boolean(),
      colourAxis: z.number().nullable(),
      statistics,
      /** A vector in rising order, which can be shown as the times of events. */
      events: z.boolean(),
      /** The paths of vectors beside it that are as long as one of its axes. */
      against: z.array(z.string()),
    })
    .optional(),
  tree: z.object({ count: z.number(), children: z.array(treeNode) }).optional(),
  table: z.boolean(),
  figure: z.boolean(),
  formats: z.array(z.enum(downloadFormats)),
});
export type PartView = z.infer<typeof partView>;

const folderEntry = z.object({ name: z.string(), folder: z.boolean(), bytes: z.number().nullable() });
export type FolderEntry = z.infer<typeof folderEntry>;

export const valueContent = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('null') }),
  /** `version` names this content: give it with later requests, and they need not read the value again. */
  z.object({ kind: z.literal('value'), version: z.string(), matlab: z.boolean(), part: partView }),
  /** Too large, too deep or damaged, but there to be downloaded. */
  z.object({ kind: z.literal('undecoded'), error: failure, formats: z.array(z.enum(downloadFormats)) }),
  z.object({ kind: z.enum(['image', 'pdf']) }),
  z.object({ kind: z.enum(['text', 'binary']), text: z.string(), cut: z.boolean() }),
  z.object({ kind: z.literal('folder'), entries: z.array(folderEntry), cut: z.boolean() }),
]);
export type ValueContent = z.infer<typeof valueContent>;

export const valueView = z.object({
  name: z.string().nullable(),
  bytes: z.number().nullable(),
  store: z.string().nullable(),
  /** Written by a custom codec: `content` is what is stored, and not what Python would fetch. */
  custom: z.boolean(),
  content: valueContent,
});
export type ValueView = z.infer<typeof valueView>;

export const lines = z.object({
  lines: z.array(z.object({ label: z.string(), x: z.array(z.number()), y: z.array(z.number().nullable()) })),
  /** Elements along the plotted axis, and how many of them lie in the range. */
  length: z.number(),
  inRange: z.number(),
  thinned: z.boolean(),
  /** `x` does not rise steadily, so the points are not joined. */
  scatter: z.boolean(),
});
export type Lines = z.infer<typeof lines>;

export const events = z.object({
  /** All within the range or, if `thinned`, the first of each short stretch of it. */
  times: z.array(z.number()),
  inRange: z.number(),
  thinned: z.boolean(),
  /** A bin holds the events from its own edge up to, but not including, the next. */
  edges: z.array(z.number()),
  counts: z.array(z.number()),
});
export type Events = z.infer<typeof events>;

export const cells = z.object({
  rowCount: z.number(),
  columnCount: z.number(),
  /** `path` leads to the part that a column or cell holds, where that can be opened. */
  columns: z.array(z.object({ label: z.string(), path: z.string().optional() })),
  rows: z.array(
    z.object({
      label: z.string(),
      cells: z.array(z.object({ text: z.string(), path: z.string().optional() })),
    }),
  ),
});
export type Cells = z.infer<typeof cells>;

export const differences = z.object({
  /** A side is null where the part is missing from it. */
  differences: z.array(
    z.object({
      path: z.string(),
      left: z.string().nullable(),
      right: z.string().nullable(),
      note: z.string().optional(),
    }),
  ),
  /** How many parts are the same. */
  same: z.number(),
  cut: z.boolean(),
});
export type Differences = z.infer<typeof differences>;
