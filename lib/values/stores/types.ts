import type { FolderEntry } from '@/lib/values/blob/views';

export type Entry = { folder: true } | { folder: false; size: number };

/** Files under one location. Paths are relative to it, and none leads out of it. */
export interface Backend {
  /** Null if nothing is there. */
  stat(path: string, signal?: AbortSignal): Promise<Entry | null>;
  /** The bytes from `start` up to, but not including, `end`. */
  read(path: string, start: number, end: number, signal?: AbortSignal): AsyncIterable<Uint8Array>;
  /** At most `limit` of a folder's direct entries. */
  list(path: string, limit: number, signal?: AbortSignal): Promise<FolderEntry[]>;
  /** No reader ever sees a part of the file. */
  write(path: string, bytes: Uint8Array): Promise<void>;
}

export interface Store extends Backend {
  name: string;
  /** Null leaves it to each generation's default. */
  subfolding: number[] | null;
  hashPrefix: string;
  schemaPrefix: string;
  filepathPrefix: string | null;
  partitionPattern: string | null;
  tokenLength: number;
}
