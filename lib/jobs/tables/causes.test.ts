import { expect, test } from 'vitest';
import { causeOf } from './causes';

test.each([
  ['OSError: /raw/a.dat is truncated', 'OSError: C:\\raw\\b.dat is truncated', true],
  ['ValueError: shapes (3, 4) and (5,) differ', 'ValueError: shapes (7,) and (1, 2, 3) differ', true],
  ['RuntimeError: no spikes in M002\nat line 4', 'RuntimeError: no spikes in M011\nelsewhere', true],
  ['ValueError: no spikes', 'TypeError: no spikes', false],
  ["KeyError: 'gain'", "KeyError: 'rate'", false],
  ['S3Error: refused', 'H5Error: refused', false],
])('%j and %j share a cause: %s', (one, other, same) => {
  expect(causeOf(one) === causeOf(other)).toBe(same);
});
