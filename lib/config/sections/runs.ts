import { z } from 'zod';

const text = z.string().min(1);

const schedule = z.strictObject({
  name: text.describe('Shown on its runs.'),
  tables: z.array(text).min(1).describe('The tables to keep up to date, as `schema.Class`.'),
  everyMinutes: z.number().positive().describe('How often to look for waiting keys.'),
  where: z.string().default('').describe('A restriction on their keys.'),
  upstream: z.boolean().default(true).describe('Also populate what is missing upstream.'),
  workers: z.int().min(1).default(1).describe('Workers for each table.'),
});

export const runs = z
  .strictObject({
    maxConcurrent: z.int().min(1).default(4).describe('Runs beyond this many wait in a queue.'),
    maxWorkers: z.int().min(1).default(16).describe('Most workers that one run may ask for.'),
    keepDays: z.number().positive().default(90).describe('Finished runs and their logs are kept this long.'),
    folder: text
      .optional()
      .describe("Where runs keep their files; Slurm's nodes must see it. Unset, `runs` in the state folder."),
    slurmPollSeconds: z.number().positive().default(10).describe('How often `squeue` is asked about a run.'),
    workerAccount: z
      .strictObject({
        user: text.describe('Its name.'),
        passwordFile: text
          .optional()
          .describe('A file that holds its password. Unset, `PIPEDECK_WORKER_PASSWORD` holds it.'),
      })
      .optional()
      .describe('The database account that does the work of every run. Unset, whoever starts a run does.'),
    schedules: z.array(schedule).default([]).describe('Tables to keep up to date. Needs `workerAccount`.'),
    webhook: z
      .strictObject({
        url: z.url({ protocol: /^https?$/ }).describe('Takes a POST of `{"text": ...}`, as Slack does.'),
        everySeconds: z.number().positive().default(60).describe('How often to look for news.'),
      })
      .optional()
      .describe('Announces new errors and finished runs. Needs `workerAccount`.'),
  })
  .superRefine(({ workerAccount, schedules, webhook }, context) => {
    if (!workerAccount && (schedules.length > 0 || webhook)) {
      const message = 'expected an account, since schedules and the webhook work while nobody is signed in';
      context.addIssue({ code: 'custom', path: ['workerAccount'], message });
    }
    if (new Set(schedules.map(({ name }) => name)).size < schedules.length)
      context.addIssue({ code: 'custom', path: ['schedules'], message: 'expected each name once' });
  });

export type Schedule = z.output<typeof schedule>;
