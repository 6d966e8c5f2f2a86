import { expect, test } from 'vitest';
import { statusOf } from './node-status';

const counts = { state: 'counted', total: 10, done: 4, reserved: 0, abandoned: 0, errors: 0, assumed: null };
const unknown = { ...counts, total: null, done: null };

test('the tables of a schema add up, and an abandoned reservation is not running', () => {
  expect(statusOf([counts, { ...counts, done: 6, reserved: 3, abandoned: 1, errors: 1 }])).toMatchObject({
    share: 0.5,
    text: '10 of 20 done, 2 running, 1 failed',
  });
});

test('an assumed total says so', () => {
  expect(statusOf([{ ...counts, assumed: 'no code' }])).toMatchObject({
    assumed: true,
    text: '4 of an assumed 10 done',
  });
});

test('a count that failed is unknown, not zero', () => {
  expect(statusOf([counts, { ...unknown, state: 'failed' }])).toMatchObject({
    share: null,
    text: 'total not known',
  });
});

test('there is no note without work, or while counting', () => {
  for (const tables of [[], [{ ...counts, total: 0, done: 0 }], [{ ...unknown, state: 'counting' }]]) {
    expect(statusOf(tables)).toBeUndefined();
  }
});
