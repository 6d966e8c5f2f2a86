import type { Account } from '@/lib/db/types';
import type { Lab } from '@/testing/lab';

/** A running Pipedeck, with the means to look behind it. */
export interface Site {
  url: string;
  /** Its SQL is the administrator's, and its Python is a lab member's notebook. */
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

/** A schema's short name, and a class. */
export type TableName = [schema: string, table: string];

/** What the journeys need to know of a pipeline. */
export interface Pipeline {
  open(): Promise<Site>;
  /** `figure` names the plot of one row's `attribute`. */
  spikes: { search: string; table: TableName; attribute: string; subject: string; figure: RegExp };
  /** `parents` are those that the pups share, by class. */
  subjects: { table: TableName; key: string; born: string; parents: Record<string, string> };
  weighings: TableName;
  sessions: {
    /** Its first row is deleted and put back. */
    table: TableName;
    /** The SQL names of tables that lose rows by that, and get them back. */
    handEntered: TableName[];
    /** A class whose row stays kept, since it refers to a result. */
    belowResults?: string;
  };
  failures: { table: TableName; cause: RegExp; subjects: string[] };
}
