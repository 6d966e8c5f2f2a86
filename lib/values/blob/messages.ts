import type { ErrorBody } from '@/lib/errors';
import type { ExportFormat, Operations } from './operations';
import type { DecodeLimits } from './types';

export type Encoding = 'blob' | 'npy' | 'raw';

/** A value to work on. Without `bytes`, it is one that the worker has kept under `id`. */
export interface Input {
  id: string;
  encoding: Encoding;
  bytes?: Uint8Array;
  /** The version that the caller expects. */
  version?: string;
}

export type Task =
  | { kind: 'run'; name: keyof Operations; request: object }
  | { kind: 'export'; stream: number; path: string; format: ExportFormat };

export type Order =
  | { kind: 'work'; inputs: Input[]; limits: DecodeLimits; keep: boolean; task: Task }
  | { kind: 'pull' | 'close'; stream: number };

export interface Reply {
  serial: number;
  result?: unknown;
  error?: ErrorBody;
  /** The version of each value that the worker now keeps, by id. */
  kept: [id: string, version: string][];
}
