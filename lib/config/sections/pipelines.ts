import { z } from 'zod';

const pipeline = z.strictObject({
  python: z.string().min(1).default('python3').describe('The Python that has DataJoint and the pipeline.'),
  cwd: z.string().min(1).default('.').describe('The folder that workers run in.'),
  modules: z.array(z.string().min(1)).min(1).describe('The modules whose tables may be populated.'),
  env: z.record(z.string(), z.string()).default({}).describe('More environment variables for workers.'),
});

export const pipelines = z.array(pipeline);
