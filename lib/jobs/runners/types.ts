import type { Table } from '@/lib/catalog/types';
import type { Pipeline } from '@/lib/config/sections/pipelines';

export interface Launch {
  table: Table;
  pipeline: Pipeline;
  /** Holds launch.sh, and gets each worker's log and exit status. */
  folder: string;
  command: string[];
  workers: number;
  env: NodeJS.ProcessEnv;
  /** Called when there may be news; a runner need not call it. */
  onChange(): void;
}

export interface Inspection {
  /** For each worker: whether it waits or runs, and what the runner has to say of it. */
  workers: { alive: boolean; note: string | null }[];
  /** Any process is left, a worker's or one that a worker started. */
  busy: boolean;
}

/** A handle is plain data, so that a restarted server can go on from it. */
export interface Runner<Handle> {
  start(launch: Launch): Promise<Handle>;
  /** Null when nothing can be said at the moment. `ending` asks for an answer soon. */
  inspect(handle: Handle, ending: boolean): Promise<Inspection | null>;
  stop(handle: Handle, force: boolean): Promise<Handle>;
}
