import { z } from 'zod';
import { tableAddress } from '../types';

export const runRequest = z.strictObject({
  table: z.string().describe('`schema.Class`'),
  where: z.string().default('').describe("A restriction on the table's keys."),
  workers: z.int().min(1).default(1),
  maxCalls: z.int().min(1).optional().describe('Most keys to take in each table, by all workers together.'),
  upstream: z.boolean().default(false).describe('First populate what is missing upstream.'),
  downstream: z.boolean().default(false).describe('Then populate what follows.'),
});
export type RunRequest = z.output<typeof runRequest>;
export type RunRequestInput = z.input<typeof runRequest>;

const runnerName = z.enum(['local', 'slurm']);

const plannedStep = tableAddress.extend({
  where: z.string().describe('The restriction as it applies to this table.'),
  refusal: z.string().nullable().describe('Why the table is left out.'),
  runner: runnerName.nullable(),
  keys: z.int().nullable().describe('Keys it would take now. Earlier steps may add more.'),
  blocked: z.object({ reserved: z.int(), error: z.int(), ignore: z.int(), delayed: z.int() }),
  assumed: z.string().nullable(),
});
export type PlannedStep = z.infer<typeof plannedStep>;

export const runPlan = z.object({ steps: z.array(plannedStep), runAs: z.string(), maxWorkers: z.int() });
export type RunPlan = z.infer<typeof runPlan>;

const runStatuses = ['queued', 'running', 'succeeded', 'failed', 'cancelled'] as const;
export type RunStatus = (typeof runStatuses)[number];

export const isActive = (status: RunStatus | 'skipped'): boolean =>
  status === 'queued' || status === 'running';

const runStep = tableAddress.extend({
  where: z.string(),
  status: z.enum([...runStatuses, 'skipped']),
  reason: z.string().nullable().describe('Why it failed, was skipped, or waits.'),
  planned: z.int().nullable().describe('Keys waiting when it began.'),
  made: z.int(),
  failed: z.int(),
  empty: z
    .int()
    .default(0)
    .describe('Keys for which `make` inserted no row, and which therefore still wait.'),
  workers: z.int(),
  slurmJob: z.string().nullable(),
});
export type RunStep = z.infer<typeof runStep>;

export const run = z.object({
  id: z.string(),
  status: z.enum(runStatuses),
  reason: z.string().nullable(),
  request: runRequest,
  user: z.string(),
  runAs: z.string(),
  schedule: z.string().nullable(),
  cancelledBy: z.string().nullable(),
  createdAt: z.string(),
  startedAt: z.string().nullable(),
  finishedAt: z.string().nullable(),
  steps: z.array(runStep),
  canControl: z.boolean().describe('This account may cancel it or run it again.'),
});
export type Run = z.infer<typeof run>;

export const runPage = z.object({ runs: z.array(run), next: z.string().nullable() });
export type RunPage = z.infer<typeof runPage>;

export const runLog = z.object({
  chunks: z.array(z.object({ step: z.int(), worker: z.int(), text: z.string(), skippedBytes: z.int() })),
  next: z.string().describe('The next `after`.'),
  finished: z.boolean().describe('Nothing more will come.'),
});
export type RunLog = z.infer<typeof runLog>;

export const scheduleStatus = z.object({
  name: z.string(),
  tables: z.array(z.string()),
  where: z.string(),
  everyMinutes: z.number(),
  checkedAt: z.string().nullable(),
  problem: z.string().nullable(),
});
export type ScheduleStatus = z.infer<typeof scheduleStatus>;
