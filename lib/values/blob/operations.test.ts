import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { float64Array } from './access';
import { decodeBlob } from './decode';
import { encodeBlob } from './encode';
import { valueFromJson } from './from-json';
import { exportChunks, operations } from './operations';

const decoded = (value) => ({ value, version: '', matlab: false });
// Through a blob, so that arrays are column-major as they are in life.
const of = (text, matlab = false) => decoded(decodeBlob(encodeBlob(valueFromJson(text, { matlab }))));
const vector = (numbers) => decoded(float64Array(Float64Array.from(numbers), [numbers.length]));
const top = { path: '', xPath: '' };
const cube = of('{"$array": [[[0, 1], [2, 3], [4, 5]], [[6, 7], [8, 9], [10, 11]]]}');

describe('events', () => {
  test('are counted in round bins, each from its own edge', () => {
    const { times, edges, counts } = operations.events([vector([0.29, 0.29, 0.3, 0.57, 1.2])], top);
    expect(times).toEqual([0.29, 0.29, 0.3, 0.57, 1.2]);
    const filled = counts.flatMap((count, bin) => (count ? [[edges[bin], edges[bin + 1], count]] : []));
    expect(filled).toEqual([
      [0.29, 0.3, 2],
      [0.3, 0.31, 1],
      [0.57, 0.58, 1],
      [1.2, 1.21, 1],
    ]);
  });

  test('are all counted, at any scale', () => {
    fc.assert(
      fc.property(
        fc.array(fc.double({ noNaN: true, min: -1e300, max: 1e300 }), { minLength: 1 }),
        (times) => {
          const { counts, inRange } = operations.events([vector(times.sort((a, b) => a - b))], top);
          expect([counts.reduce((sum, count) => sum + count), inRange]).toEqual([times.length, times.length]);
          expect(counts.length).toBeLessThanOrEqual(102);
        },
      ),
      { seed: 3 },
    );
  });

  test('share ticks when they are many, but a lone one keeps its own', () => {
    const many = vector([...Array.from({ length: 50_000 }, (_, index) => index / 1000), 77.7, 100]);
    const { times, thinned } = operations.events([many], top);
    expect(thinned && times.length <= 3000).toBe(true);
    expect(times.slice(-2)).toEqual([77.7, 100]);
    expect(operations.events([many], { ...top, from: 1, to: 1.002 }).times).toEqual([1, 1.001, 1.002]);
  });

  test('are only offered for numbers that never fall', () => {
    const offered = (numbers) => operations.view([vector(numbers)], top).part.numbers.events;
    expect(
      [
        [1, 1, 2],
        [2, 1],
        [1, NaN, 2],
      ].map(offered),
    ).toEqual([true, false, false]);
    expect(() => operations.events([vector([2, 1])], top)).toThrow(/rising order/);
  });
});

describe('lines', () => {
  test('stay under 200 KB when every number takes all its digits', () => {
    const long = (sign) =>
      vector(Array.from({ length: 50_000 }, (_, index) => -Math.PI * 1e-100 * (1e5 + sign * index)));
    for (const values of [[long(1)], [long(1), long(-1)]]) {
      expect(JSON.stringify(operations.lines(values, top)).length).toBeLessThan(200_000);
    }
  });

  test('thinning keeps every lone peak, in its place', () => {
    const peaks = fc.uniqueArray(fc.nat(49), { minLength: 1, maxLength: 8 });
    fc.assert(
      fc.property(peaks, fc.nat(399), (stretches, offset) => {
        const numbers = Array.from({ length: 50_000 }, (_, index) => Math.sin(index));
        const places = stretches.map((stretch) => stretch * 1000 + offset);
        places.forEach((place, index) => (numbers[place] = (index % 2 ? -1 : 1) * (10 + index)));
        const { lines, thinned } = operations.lines([vector(numbers)], { ...top, points: 400 });
        const [{ x, y }] = lines;
        expect(thinned && x.length <= 400).toBe(true);
        expect(x).toEqual(expect.arrayContaining([0, 49_999, ...places]));
        expect(y).toEqual(x.map((index) => numbers[index]));
      }),
      { seed: 3, numRuns: 25 },
    );
  });

  test('a range gives every point in it, with gaps where there is no number', () => {
    const numbers = Array.from({ length: 100_000 }, (_, index) => (index === 501 ? NaN : index));
    const answer = operations.lines([vector(numbers)], { ...top, from: 500, to: 502 });
    expect(answer).toMatchObject({ inRange: 3, thinned: false, lines: [{ y: [499, 500, null, 502, 503] }] });
  });

  test('against another vector, joined only if that rises', () => {
    const y = vector([5, 6, 7]);
    expect(operations.lines([y, vector([0.1, 0.2, 0.4])], top)).toMatchObject({
      scatter: false,
      lines: [{ x: [0.1, 0.2, 0.4] }],
    });
    expect(operations.lines([y, vector([3, 1, 2])], top)).toMatchObject({
      scatter: true,
      lines: [{ x: [1, 2, 3], y: [6, 7, 5] }],
    });
    expect(() => operations.lines([y, vector([1, 2])], top)).toThrow(/needs 3 real numbers/);
  });

  test('through a slice of a cube', () => {
    const { lines } = operations.lines([cube], { ...top, axes: [1, 0], at: [0, 0, 1] });
    expect(lines.map(({ y }) => y)).toEqual([
      [1, 3, 5],
      [7, 9, 11],
    ]);
    expect(() => operations.lines([cube], { ...top, axes: [1, 0], at: [0, 0, 2] })).toThrow(/no index 2/);
  });
});

describe('planes', () => {
  const levels = (plane) => [...Buffer.from(plane.levels, 'base64')];

  test('go row by row, and mark what is not a number', () => {
    const plane = operations.plane([of('{"$array": [[0, 127, NaN], [254, 1, 2]]}')], top);
    expect(plane).toMatchObject({ width: 3, height: 2, low: 0, high: 254 });
    expect(levels(plane)).toEqual([0, 127, 255, 254, 1, 2]);
  });

  test('take a slice, a window and a scale', () => {
    const request = { ...top, axes: [2, 1], at: [1, 0, 0], columns: [1, 3], low: 0, high: 254 };
    expect(levels(operations.plane([cube], request))).toEqual([8, 10, 9, 11]);
  });

  test('average what does not fit', () => {
    const matrix = of('{"$array": [[0, 2, 10, 10], [4, 6, 10, NaN], [20, 20, 30, 30], [20, 20, 30, 34]]}');
    expect(levels(operations.plane([matrix], { ...top, cells: 4, low: 0, high: 254 }))).toEqual([
      3, 10, 20, 31,
    ]);
  });

  test('keep the colours of a picture', () => {
    const pixels = Array.from({ length: 5 }, (_, row) =>
      Array.from({ length: 5 }, (_, column) => [row, column, 255]),
    );
    const plane = operations.plane([of(JSON.stringify({ $array: pixels, dtype: 'uint8' }))], {
      ...top,
      colour: true,
    });
    expect(levels(plane)).toEqual(pixels.flat(2));
  });
});

test.each([
  ['{"$array": [1, NaN, Infinity, 3, -1]}', { min: '-1', max: '3', mean: 1, nan: 1, infinite: 1, count: 5 }],
  ['{"$array": [NaN, NaN]}', { min: null, max: null, mean: null, nan: 2 }],
  ['{"$array": [0.1, 0.2], "dtype": "float32"}', { min: '0.1', max: '0.2' }],
  ['{"$array": [9007199254740993, 9007199254740992]}', { min: '9007199254740992', max: '9007199254740993' }],
  ['[1e308, 1e308]', { mean: 1e308 }],
  ['[1e16, 1.0, -1e16, 1.0]', { mean: 0.5 }],
])('statistics of %s', (text, expected) => {
  expect(operations.view([of(text)], top).part.numbers.statistics).toMatchObject(expected);
});

test('a list of dicts is a table whose columns can be plotted against each other', () => {
  const trials = of('{"a/b": [{"t": 0.5, "rt": 2}, {"t": 1.5, "rt": 4}]}');
  const { columns, rows } = operations.cells([trials], { path: '/a~1b' });
  expect(columns).toEqual([
    { label: 't', path: '/a~1b/t' },
    { label: 'rt', path: '/a~1b/rt' },
  ]);
  expect(rows[1].cells.map(({ text }) => text)).toEqual(['1.5', '4']);
  expect(operations.view([trials], { path: '/a~1b/rt' }).part.numbers.against).toEqual(['/a~1b/t']);
  expect(() => operations.view([trials], { path: '/c' })).toThrow(/no part named "c"/);
});

test('CSV keeps text as text', () => {
  const csv = (value) => Buffer.concat([...exportChunks(value, '', 'csv')]).toString();
  expect(csv(of('[{"=a": "=1+1", "b": -2}, {"=a": "x,y", "b": null}]'))).toBe(
    `'=a,b\r\n'=1+1,-2\r\n"x,y",\r\n`,
  );
  expect(csv(of('{"$array": [[1, 2], [3, NaN]]}'))).toBe('1,2\r\n3,NaN\r\n');
  expect(() => csv(cube)).toThrow(/int64 2×3×2/);
});

test('a figure is told from other dicts', () => {
  const figure = '{"data": [{"y": [1]}], "layout": {}}';
  const isFigure = (text) => operations.view([of(text)], top).part.figure;
  expect([figure, JSON.stringify(figure), '{"data": [1], "layout": {}}'].map(isFigure)).toEqual([
    true,
    true,
    false,
  ]);
});

describe('differences', () => {
  const between = (left, right) => operations.differences([left, right], top);

  test('are none between the MATLAB and Python forms of the same parameters', () => {
    const text =
      '{"n": 3, "band": [1, 2.5], "nan": NaN, "on": [true, false], "tags": ["a"], "m": [[1, 2], [3, 4]], "e": []}';
    expect(between(of(text), of(text, true))).toEqual({ differences: [], same: 8, cut: false });
  });

  test('name what changed, came and went', () => {
    const left = of('{"a": {"x": 1, "y": 2}, "v": [1, 2, 3], "id": 9007199254740993, "gone": "s", "s": "1"}');
    const right = of(
      '{"a": {"y": 2, "x": 1.5}, "v": [1, 5, 3], "id": 9007199254740992.0, "new": null, "s": 1}',
    );
    expect(between(left, right).differences).toEqual([
      { path: '/a/x', left: '1', right: '1.5' },
      { path: '/v', left: '[1, 2, 3]', right: '[1, 5, 3]', note: '1 of 3 differ, the first at [1]: 2 and 5' },
      { path: '/id', left: '9007199254740993', right: '9007199254740992' },
      { path: '/gone', left: '"s"', right: null },
      { path: '/s', left: '"1"', right: '1' },
      { path: '/new', left: null, right: 'None' },
    ]);
  });
});
