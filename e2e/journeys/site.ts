import type { Account } from '@/lib/db/types';
import type { Lab } from '@/testing/lab';

/** A running Pipedeck, with the means to look behind it. */
export interface Site {
  url: string;
  /** Its SQL is the administrator's, and its Python can fetch from the pipeline. */
  lab: Lab;
  viewer: Account;
  curator: Account;
  operator: Account;
  /** The full name of one of the pipeline's schemas. */
  schema(name: string): string;
  /** Removes the cause of the failures. */
  mend(): void;
  close(): Promise<void>;
}

/** What the journeys need to know of a pipeline. Tables are `schema.Class`, with the schema's short name. */
export interface Pipeline {
  open(): Promise<Site>;
  spikes: { search: string; table: string; attribute: string; subject: string; rows: number };
  subjects: {
    table: string;
    key: string;
    born: string;
    /** Pickers, and the parent that the pups share. */
    shared: Record<string, string>;
  };
  weighings: string;
  /** The first of its rows is deleted and put back. */
  sessions: string;
  failures: { table: string; cause: RegExp; subjects: string[]; keys: number; upToDate: string };
}
