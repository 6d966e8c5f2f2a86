import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { getConfig } from '@/lib/config/config';
import { tryLock, withLock } from './lock';

const file = (name: string) => path.join(getConfig().stateDir, name);

test('lets one in at a time, also after a failure', async () => {
  const events: string[] = [];
  const visit = (name: string) =>
    withLock(file('turns'), async () => {
      events.push(`${name} in`);
      await sleep(20);
      events.push(`${name} out`);
      throw new Error('failed');
    });
  await Promise.allSettled([visit('a'), visit('b')]);
  expect(events).toEqual(['a in', 'a out', 'b in', 'b out']);
});

test.each([
  ['has ended', spawnSync('true').pid],
  ['had an id that another now has', process.pid],
])('takes over from a process that %s', (name, pid) => {
  writeFileSync(file(name), `${pid}\nsome program`);
  expect(tryLock(file(name))).toBeTypeOf('function');
  expect(tryLock(file(name))).toBe(process.pid);
});
