import { expect, test } from 'vitest';
import type { TableProgress } from '../types';
import { PaceRecorder } from './pace';

const start = Date.UTC(2026, 0, 1, 10);

function recorder() {
  const pace = new PaceRecorder(new Map(), () => {});
  const look = (seconds: number, done: number, more: Partial<TableProgress> = {}) =>
    pace.observe('t', {
      countedAt: new Date(start + seconds * 1000).toISOString(),
      ...{
        done,
        remaining: 100 - done,
        reserved: 1,
        abandoned: 0,
        errors: 0,
        ignored: 0,
        leftOver: 0,
        customKeySource: false,
      },
      ...more,
    } as TableProgress);
  return { pace, look };
}

test('time left follows from the pace, and leaves out keys that will not be made', () => {
  const { look } = recorder();
  expect(look(0, 0)).toEqual({ perMinute: null, secondsLeft: null });
  expect(look(30, 10, { errors: 20, ignored: 10 })).toEqual({ perMinute: 20, secondsLeft: 180 });
});

test('idle time is not counted, and nothing is promised while no live worker holds a key', () => {
  const { look } = recorder();
  look(0, 0);
  expect(look(30, 10, { reserved: 0 })).toEqual({ perMinute: 20, secondsLeft: null });
  expect(look(60, 10, { abandoned: 1 }).secondsLeft).toBeNull();
  look(5000, 10);
  expect(look(5030, 20).perMinute).toBe(20);
});

test('nothing is promised once a reservation has been held far longer than keys take', () => {
  const { look } = recorder();
  look(0, 0);
  look(10, 10);
  expect(look(60, 10).secondsLeft).toBe(90);
  expect(look(120, 10).secondsLeft).toBeNull();
});

test('keys that take an hour each have a pace too', () => {
  const { look } = recorder();
  for (let minute = 0; minute < 60; minute++) look(minute * 60, 0);
  expect(look(3600, 1).secondsLeft).toBe(99 * 3600);
});

test('work that nobody watched counts towards the day, but gives no pace', () => {
  const { pace, look } = recorder();
  look(0, 0);
  expect(look(7200, 50).perMinute).toBeNull();
  expect(
    pace
      .lastDay(['t'], start + 7200_000)
      .slice(-4)
      .map(({ made }) => made),
  ).toEqual([0, 25, 25, 0]);
  expect(pace.lastDay(['other'], start + 7200_000).every(({ made }) => made === 0)).toBe(true);
});

test('a delete, or a count under another key source, is not throughput', () => {
  const { look } = recorder();
  look(0, 50);
  look(10, 5);
  look(20, 30, { customKeySource: true });
  expect(look(30, 80).perMinute).toBeNull();
});
