import { setImmediate as tick } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createBacklog } from './backlog';

test('holds less than a chunk, and writes in order', async () => {
  const backlog = createBacklog();
  const written = [];
  const add = (name) => backlog.add(0.5, async () => written.push(name));
  await add('a');
  expect(written).toEqual([]);
  await add('b');
  await add('c');
  expect(written).toEqual(['a', 'b']);
  expect(await backlog.flushDuring(Promise.resolve('done'))).toBe('done');
  expect(written).toEqual(['a', 'b', 'c']);
});

test.each(['work', 'write'])(
  'when the %s fails, the other has ended before that is told',
  async (failing) => {
    const ended = [];
    async function run(name) {
      if (name === failing) throw new Error(name);
      await tick();
      ended.push(name);
    }
    const backlog = createBacklog();
    await backlog.add(0.5, () => run('write'));
    await expect(backlog.flushDuring(run('work'))).rejects.toThrow(failing);
    expect(ended).toHaveLength(1);
  },
);
