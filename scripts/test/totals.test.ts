import { expect, test } from 'vitest';
import { playwrightTotals, totalsLine, vitestTotals } from './totals';

const file = (status: string, ...tests: string[]) => ({
  status,
  assertionResults: tests.map((status) => ({ status })),
});

test('counts a file that could not load or set up as a failure', () => {
  const testResults = [
    file('passed', 'passed', 'passed'),
    file('failed', 'passed', 'failed', 'failed'),
    file('failed'),
    file('failed', 'skipped'),
  ];
  expect(vitestTotals({ testResults })).toEqual({ passed: 3, failed: 4, skipped: 1 });
});

test('adds up the runners, and counts a test that passed on its second try as passed', () => {
  const browser = playwrightTotals({ stats: { expected: 5, unexpected: 1, flaky: 1, skipped: 0 } });
  expect(totalsLine([browser, { passed: 10, failed: 0, skipped: 0 }])).toBe('16 passed, 1 failed');
  expect(totalsLine([{ passed: 1, failed: 0, skipped: 2 }])).toBe('1 passed, 0 failed, 2 skipped');
});
