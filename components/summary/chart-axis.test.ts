import { afterEach, expect, test, vi } from 'vitest';
import { categoryAxis, continuousAxis, magnitude } from './chart-axis';

const attribute = (kind: string): any => ({ name: 'a', type: { kind } });
afterEach(() => void vi.unstubAllEnvs());

test('an hour that the local zone skips has its place on the axis', () => {
  vi.stubEnv('TZ', 'America/Chicago');
  const times = ['2022-03-13 01:00:00', '2022-03-13 02:30:00.000001', '2022-03-13 04:00:00'];
  const axis = continuousAxis(attribute('datetime'), times, [0, 300], { fromZero: false, tickCount: 3 });
  expect(times.map(axis.place)).toEqual([0, 150, 300]);
  expect(axis.ticks.map(({ label }) => label)).toContain('03-13 02:00');
});

test('NULL and values that are not finite are not drawn as zero', () => {
  for (const value of [null, 'NaN', 'Infinity']) expect(magnitude(attribute('float'), value)).toBeUndefined();
  expect(magnitude(attribute('date'), '0000-00-00')).toBeUndefined();
});

test('bars grow from zero, also when all are negative', () => {
  const axis = continuousAxis(attribute('decimal'), ['-4.0', '-2.0'], [100, 0], {
    fromZero: true,
    tickCount: 4,
  });
  expect([0, '-2.0', '-4.0'].map(axis.place)).toEqual([0, 50, 100]);
});

test('NULL and the text NULL are two categories', () => {
  const axis = categoryAxis([null, 'NULL', null], [0, 100], 10);
  expect([null, 'NULL'].map(axis.place)).toEqual([25, 75]);
});
