export const limits = {
  restrictionBytes: 64 * 1024,
  restrictionDepth: 32,
  /** Each `has` costs one for each of its routes. */
  subqueries: 256,
  pageRows: 1000,
  defaultPageRows: 100,
  addedColumns: 32,
  summaryGroups: 10_000,
} as const;
