import { z } from 'zod';
import type { Pipeline } from '@/lib/config/sections/pipelines';
import type { Account, ServerSettings } from '@/lib/db/types';
import { askWorker } from './worker-process';

const describedTable = z.object({
  schema: z.string(),
  name: z.string(),
  /** Of a custom key source. */
  sql: z.string().optional(),
  attributes: z.array(z.string()).optional(),
  /** The code read rows to build it, so the SQL holds only for the moment. */
  volatile: z.boolean().optional(),
  problem: z.string().optional(),
});

const description = z.object({ generation: z.enum(['legacy', 'modern']), tables: z.array(describedTable) });

export type DescribedTable = z.infer<typeof describedTable>;
export type Description = z.infer<typeof description>;

/** The tables that a pipeline's modules define, and their key sources. Nothing is declared or inserted. */
export async function describePipeline(
  pipeline: Pipeline,
  server: ServerSettings,
  account: Account,
): Promise<Description> {
  return description.parse(await askWorker(pipeline, server, account, { action: 'describe' }));
}
