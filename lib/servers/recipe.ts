import type { SpawnOptions } from 'node:child_process';
import type { Account } from '@/lib/db/types';
import type { Installation } from './installations';

export interface Plan {
  installation: Installation;
  folder: string;
  admin: Account;
  /** The data is thrown away afterwards, so nothing waits for the disk. */
  disposable: boolean;
  signal?: AbortSignal;
}

/** How to run one family of servers. */
export interface Recipe {
  /** Creates the data folder. */
  initialize(plan: Plan, dataDir: string): Promise<void>;
  launch(plan: Plan, dataDir: string, port: number): { args: string[]; options?: SpawnOptions };
  stopSignal: NodeJS.Signals;
}
