import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import type { Generation } from '@/lib/catalog/types';
import type { Lab } from '@/testing/lab';
import type { Served, ServeOptions } from '@/testing/serve';

/** Bounds on `ours` itself, on `ours / peer`, or on `peer / ours`. */
export type BenchTarget =
  { atMost: number } | { atLeast: number } | { ratioAtMost: number } | { timesFaster: number };

export interface Row {
  what: string;
  ours: number;
  peer?: number;
  peerName?: string;
  unit: string;
  target?: BenchTarget;
}

export interface Bench {
  /** On a private MariaDB, with DataJoint 2.x. */
  lab: Lab;
  /** Another lab on the same server; `environment` names a file in python/requirements. */
  openLab(generation: Generation, environment?: string): Promise<Lab>;
  /** Serves the production build against `lab`, or another, until the benchmark ends. */
  serve(options?: ServeOptions & { lab?: Lab }): Promise<Served>;
  /** Stops the database server, waits for `whileDown`, and starts it again on the same port. */
  restartDatabase(whileDown: () => Promise<unknown>): Promise<void>;
  /** Multiplies sizes; 1 is the size that the docs report. */
  scale: number;
  /** `size * scale`, as a whole number of at least 1. */
  scaled(size: number): number;
}

export type Benchmark = (bench: Bench) => Promise<Row[]>;

/** Milliseconds for one call. */
export async function time(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median, in milliseconds, after calls that warm the caches. */
export async function medianTime(work: () => unknown, { runs = 7, warmups = 1 } = {}): Promise<number> {
  const times = [];
  for (let run = 0; run < warmups + runs; run++) times.push(await time(work));
  return median(times.slice(warmups));
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export function residentMegabytes(pid: number): number {
  const kilobytes = existsSync('/proc/self')
    ? /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]
    : execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' });
  return Number(kilobytes) / 1024;
}

/** The most memory, in megabytes, that a process held while `work` ran. */
export async function peakMegabytes(pid: number, work: () => unknown): Promise<number> {
  let peak = residentMegabytes(pid);
  const timer = setInterval(() => (peak = Math.max(peak, residentMegabytes(pid))), 20);
  try {
    await work();
  } finally {
    clearInterval(timer);
  }
  return Math.max(peak, residentMegabytes(pid));
}
