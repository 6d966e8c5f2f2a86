import { linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { commandLineOf } from './process';

/** Takes the lock and returns what releases it, or the id of the process that holds it. */
export function tryLock(file: string): (() => void) | number {
  mkdirSync(path.dirname(file), { recursive: true });
  // Linking a finished file is atomic, so nobody reads half of one.
  const draft = `${file}.${randomUUID()}`;
  writeFileSync(draft, `${process.pid}\n${commandLineOf(process.pid)}`);
  try {
    for (;;) {
      try {
        linkSync(draft, file);
        return () => rmSync(file, { force: true });
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      }
      const holder = readIfThere(file);
      if (holder === null) continue;
      // The command line tells the holder from another process that got its id after a restart.
      const pid = Number.parseInt(holder);
      if (holder === `${pid}\n${commandLineOf(pid)}`) return pid;
      if (readIfThere(file) === holder) rmSync(file, { force: true });
    }
  } finally {
    rmSync(draft);
  }
}

/** Runs `work` while no other process does. The lock of a process that died is taken over. */
export async function withLock<T>(file: string, work: () => Promise<T>): Promise<T> {
  let release;
  while (typeof (release = tryLock(file)) === 'number') await sleep(200);
  try {
    return await work();
  } finally {
    release();
  }
}

export function readIfThere(file: string): string | null {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return null;
    throw error;
  }
}
