import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '@/lib/errors';
import type { Totals } from './totals';

export interface Outcome extends Totals {
  name: string;
  seconds: number;
}

export const outcomes: Outcome[] = [];

/** A step that is not a test adds nothing to the passes, and one failure if it fails. Resolves to its success. */
export async function step(
  name: string,
  work: () => Promise<unknown>,
  totals?: () => Totals | null,
): Promise<boolean> {
  const start = performance.now();
  const failure = await work().then(() => null, messageOf);
  const counted = totals?.() ?? { passed: 0, failed: 0, skipped: 0 };
  const failed = Math.max(counted.failed, Number(failure !== null));
  const seconds = Math.round((performance.now() - start) / 1000);
  outcomes.push({ name, seconds, ...counted, failed });
  console.log(`${failed ? '✗' : '✓'} ${name} (${seconds} s)${failure ? `\n${failure}` : ''}`);
  return !failed;
}

/** Unless `live`, output is held back and shown only on failure, so that checks can run side by side. */
export function command(program: string, args: string[], { live = false, env = {} } = {}): Promise<void> {
  return new Promise((resolve, reject) => {
    const output = live ? 'inherit' : 'pipe';
    const child = spawn(program, args, {
      stdio: ['ignore', output, output],
      env: { ...process.env, ...env },
    });
    let printed = '';
    for (const stream of [child.stdout, child.stderr]) stream?.on('data', (text) => (printed += text));
    child.on('error', reject).on('close', (code, signal) => {
      if (code === 0) resolve();
      else
        reject(new Error(`${printed}${path.basename(program)} ended with ${signal ?? `exit code ${code}`}`));
    });
  });
}

/** Runs a test runner that writes a JSON report to the file it is given. */
export function testStep<Report>(
  name: string,
  start: (file: string) => Promise<void>,
  count: (report: Report) => Totals,
) {
  const file = path.resolve('.cache', 'reports', `${name.toLowerCase()}.json`);
  mkdirSync(path.dirname(file), { recursive: true });
  rmSync(file, { force: true });
  return step(
    name,
    () => start(file),
    () => (existsSync(file) ? count(JSON.parse(readFileSync(file, 'utf8'))) : null),
  );
}
