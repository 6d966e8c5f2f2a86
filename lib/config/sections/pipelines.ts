import { z } from 'zod';

const text = z.string().min(1);

const resources = {
  partition: text.optional().describe('The partition to submit to.'),
  memory: z
    .string()
    .regex(/^\d+[KMGT]?$/i, 'expected a size such as 16G')
    .optional()
    .describe('Memory for each worker, such as `16G`.'),
  time: z
    .string()
    .regex(/^(\d+-)?\d+(:\d+){0,2}$/, 'expected a time such as 2:00:00')
    .optional()
    .describe('The time limit for each worker, such as `2:00:00`.'),
  gpus: z
    .union([z.int().min(0), z.string().regex(/^[\w.-]+:\d+$/, 'expected a count or type:count')])
    .optional()
    .describe('GPUs for each worker: a count, or `type:count`.'),
  cpus: z.int().min(1).optional().describe('CPUs for each worker.'),
  options: z
    .array(z.string().startsWith('--'))
    .optional()
    .describe('More options for `sbatch`, such as `--account=lab`.'),
};

const slurm = z.strictObject({
  ...resources,
  tables: z
    .record(z.string(), z.strictObject(resources))
    .optional()
    .describe('The same settings for single tables, by `schema.Class`.'),
});

const pipeline = z
  .strictObject({
    python: text.default('python3').describe('The Python that has DataJoint and the pipeline.'),
    cwd: text.default('.').describe('The folder that workers run in.'),
    modules: z.array(text).default([]).describe('The modules whose tables may be populated.'),
    env: z.record(z.string(), z.string()).default({}).describe('More environment variables for workers.'),
    command: z
      .array(text)
      .min(1)
      .optional()
      .describe('A program and its arguments, run in place of Python. See the page on populate.'),
    tables: z
      .array(text)
      .optional()
      .describe('The tables that `command` populates: `schema.Class` or `schema.*`.'),
    slurm: slurm.optional().describe('When present, even empty, workers are submitted to Slurm.'),
    database: z
      .strictObject({
        host: text.describe('The host as workers reach it.'),
        port: z.int().min(1).max(65535).describe('The port as workers reach it.'),
      })
      .optional()
      .describe("The same database server's address for Slurm or `command`, where it differs from ours."),
  })
  .superRefine(({ command, tables, modules }, context) => {
    const expect = (name: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [name], message });
    if (!command && modules.length === 0) expect('modules', 'expected at least one module, or a command');
    if (command && modules.length > 0) expect('modules', 'expected modules or a command, not both');
    if (command && !tables?.length) expect('tables', 'expected the tables that the command populates');
    if (!command && tables) expect('tables', 'expected only with a command');
  });

export const pipelines = z.array(pipeline);

export type Pipeline = z.output<typeof pipeline>;
export type SlurmResources = Omit<z.output<typeof slurm>, 'tables'>;
