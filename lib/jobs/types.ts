import { z } from 'zod';

const count = z.int();
const known = count.nullable();
const rowKey = z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()]));

/** `name` is the SQL name. */
export const tableAddress = z.object({ schema: z.string(), name: z.string(), className: z.string() });
export type NamedTable = z.infer<typeof tableAddress>;

export const addressOf = ({ schema, name, className }: NamedTable): NamedTable => ({
  schema,
  name,
  className,
});

const tableProgress = tableAddress.extend({
  state: z.enum(['counted', 'counting', 'failed']).describe('A count that is not known is null.'),
  problem: z.string().nullable().describe('Why a count is missing.'),
  total: known,
  done: known,
  remaining: known.describe('Keys without a row, including the reserved, failed and ignored.'),
  reserved: known,
  abandoned: count.describe('Reservations whose connection is known to be gone.'),
  unconfirmed: count.describe('Reservations whose connection this account cannot see.'),
  errors: known,
  ignored: known,
  leftOver: count.describe('Failed and ignored jobs whose key is done, or no longer in the key source.'),
  assumed: z.string().nullable().describe('Why the default key source is assumed; null if the code gave it.'),
  customKeySource: z.boolean(),
  countedAt: z.string().nullable(),
  perMinute: z.number().nullable().describe('Keys finished in a minute of work, from recorded history.'),
  secondsLeft: z.number().nullable().describe('At that pace, while work goes on.'),
});
export type TableProgress = z.infer<typeof tableProgress>;

export const progress = z.object({
  tables: z.array(tableProgress).describe('Imported and computed tables, parents first.'),
  readingCode: z.boolean().describe('Key sources are still being read from the code.'),
  codeProblems: z.array(z.string()).describe('Why configured code could not be read.'),
});
export type Progress = z.infer<typeof progress>;

export const jobStatuses = ['pending', 'reserved', 'success', 'error', 'ignore'] as const;
export type JobStatus = (typeof jobStatuses)[number];

/** DataJoint 2's, for a job that is given none. */
export const defaultPriority = 5;

const connectionState = z.enum(['alive', 'gone', 'unknown']);
export type ConnectionState = z.infer<typeof connectionState>;

const job = tableAddress.extend({
  id: z.string().describe('Names the job within its table.'),
  client: z.enum(['legacy', 'matlab', 'modern']),
  key: rowKey.nullable().describe('Null when the job table does not hold it.'),
  status: z.enum(jobStatuses),
  errorMessage: z.string(),
  user: z.string(),
  host: z.string(),
  pid: count,
  connectionId: z.string(),
  connection: connectionState.nullable().describe('For a reservation.'),
  time: z.string().nullable().describe("Of its last change, on the database server's clock."),
  ageSeconds: z.number().nullable(),
  priority: known,
  delayed: z.boolean().describe('Scheduled for later.'),
});
export type Job = z.infer<typeof job>;

export const jobPage = z.object({ jobs: z.array(job), next: z.string().nullable() });
export type JobPage = z.infer<typeof jobPage>;

export const jobDetail = job.extend({
  errorStack: z.string().nullable(),
  keyState: z.enum(['remaining', 'done', 'gone']).nullable().describe('Job rows outlive their keys.'),
});
export type JobDetail = z.infer<typeof jobDetail>;

const errorGroup = tableAddress.extend({
  cause: z.string().describe('Identifies the group within its table.'),
  message: z.string().describe('One of its messages.'),
  count,
  keys: z.array(rowKey).describe('A few of its keys.'),
  ageSeconds: z.number().nullable().describe('Of the newest.'),
});
export type ErrorGroup = z.infer<typeof errorGroup>;

export const activity = z.object({
  errors: z.array(errorGroup),
  reservations: z.array(job),
  problems: z.array(z.string()).describe('Job tables that could not be read.'),
  throughput: z.array(z.object({ hour: z.string(), made: z.number() })).describe('The last 24 hours.'),
});
export type Activity = z.infer<typeof activity>;

export const jobActionRequest = z.strictObject({
  action: z.enum(['retry', 'ignore', 'unignore', 'release', 'prioritize']),
  table: z.string().describe('`schema.Class`'),
  ids: z.array(z.string()).min(1).max(10_000).optional().describe('Only these jobs.'),
  cause: z.string().min(1).optional().describe('Only this group of errors.'),
  where: z.string().optional().describe('Only keys that match; empty for all.'),
  priority: z.int().min(0).max(127).optional().describe('For `prioritize`; lower runs first.'),
  force: z.boolean().optional().describe('Release also where it is unknown whether the worker lives.'),
  dryRun: z.boolean().optional(),
});
export type JobActionRequest = z.infer<typeof jobActionRequest>;

const matrixCell = z.object({ total: count, done: count, reserved: count, errors: count, ignored: count });
export type MatrixCell = z.infer<typeof matrixCell>;

export const matrix = z.object({
  columns: z.array(
    tableAddress.extend({
      attributes: z.record(z.string(), z.string()).describe("The rows' key attributes, to their names here."),
      assumed: z.boolean(),
      problem: z.string().nullable(),
    }),
  ),
  rows: z.array(z.object({ key: rowKey, cells: z.array(matrixCell.nullable()) })),
  next: z.string().nullable(),
});
export type Matrix = z.infer<typeof matrix>;
