import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isAppError } from '@/lib/errors';
import { decodeBlob } from './decode';
import { encodeBlob } from './encode';
import { valueFromJson } from './from-json';
import { decodeNpy } from './npy';
import { npyHeader, npyOf } from './npy-writer';
import { exportChunks } from './operations';
import { partViewOf } from './part-view';
import { plainJson } from './plain-json';
import { blobOutline, previewOf } from './preview';
import { typeText } from './text';

const join = (...parts) => Buffer.concat(parts.flat().map((part) => Buffer.from(part, 'latin1')));
const u32 = (value) => Buffer.from(Uint32Array.of(value).buffer);
const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);
const json = (value) => JSON.parse([...plainJson(value)].join(''));

/** Writes records as mym does, with lengths of 8 or 4 bytes. */
function mym(width) {
  const length = (value) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer).subarray(0, width);
  const shaped = (code, shape) => join(code, length(shape.length), shape.map(length));
  const items = (records) => records.flatMap((record) => [length(record.length), record]);
  const array = (shape, classId, data, complex = 0) =>
    join(shaped('A', shape), u32(classId), u32(complex), data);
  return {
    length,
    array,
    numbers: (shape, ...values) => array(shape, 6, doubles(...values)),
    chars: (shape, text) => array(shape, 4, Buffer.from(text, 'utf16le')),
    cell: (shape, ...records) => join(shaped('C', shape), items(records)),
    struct: (shape, fields, ...records) =>
      join(
        shaped('S', shape),
        u32(fields.length),
        fields.map((field) => `${field}\0`),
        items(records),
      ),
    sparse: (rows, starts, rowIndices, values) =>
      join(
        'P',
        [rows, starts.length - 1, values.length].map(length),
        u32(6),
        u32(0),
        starts.map(length),
        rowIndices.map(length),
        doubles(...values),
      ),
    blob: (record) => join('mYm\0', record),
    compressed: (blob, size = blob.length) => join('ZL123\0', length(size), deflateSync(blob)),
  };
}

describe.each([8, 4])('MATLAB blobs with lengths of %i bytes', (width) => {
  const { array, numbers, chars, cell, struct, sparse, blob, compressed } = mym(width);
  const empty = numbers([0, 0]);

  test.each([
    [
      'a matrix is column-major',
      numbers([2, 3], 1, 2, 3, 4, 5, 6),
      'float64 2×3',
      [
        [1, 3, 5],
        [2, 4, 6],
      ],
    ],
    [
      'a cell of arrays',
      cell([1, 2], numbers([1, 2], 1, 2), numbers([1, 2], 3, 4)),
      'cell 1×2',
      [[[[1, 2]], [[3, 4]]]],
    ],
    ['an empty matrix', numbers([0, 3]), 'float64 0×3', []],
    ['an empty cell', cell([0, 0]), 'cell 0×0', []],
    ['a cell of empty arrays', cell([1, 2], empty, empty), 'cell 1×2', [[[], []]]],
    ['text beyond ASCII', chars([1, 4], '5 µΩ'), 'char 1×4', '5 µΩ'],
    ['a char matrix', chars([2, 3], 'adbecf'), 'char 2×3', ['abc', 'def']],
    [
      'complex integers',
      array([1, 1], 8, Buffer.of(1, 0xfe), 1),
      'complex int8 1×1',
      [[{ real: 1, imaginary: -2 }]],
    ],
    ['logicals', array([1, 2], 3, Buffer.of(1, 0)), 'bool 1×2', [[true, false]]],
    [
      'one struct',
      struct([1, 1], ['a', 'b'], numbers([1, 1], NaN), chars([0, 0], '')),
      'struct 1×1',
      { a: 'NaN', b: '' },
    ],
    ['a struct without fields', struct([1, 1], []), 'struct 1×1', {}],
    [
      'a struct array',
      struct([2, 2], ['n'], ...[1, 2, 3, 4].map((n) => numbers([1, 1], n))),
      'struct 2×2',
      [
        [{ n: 1 }, { n: 3 }],
        [{ n: 2 }, { n: 4 }],
      ],
    ],
    [
      'a sparse matrix with spare room',
      sparse(3, [0, 1, 2], [2, 0, 99], [5, 7, 0]),
      'sparse float64 3×2',
      { shape: [3, 2], rows: [2, 0], columns: [0, 1], values: [5, 7] },
    ],
  ])('%s', (_, record, type, expected) => {
    for (const stored of [blob(record), compressed(blob(record))]) {
      expect(typeText(decodeBlob(stored))).toBe(type);
      expect(json(decodeBlob(stored))).toEqual(expected);
    }
  });

  test('a sparse matrix downloads with its zeros', () => {
    const file = Buffer.concat([...npyOf(decodeBlob(blob(sparse(3, [0, 1, 2], [2, 0], [5, 7]))))]);
    expect(json(decodeNpy(file))).toEqual([
      [0, 7],
      [0, 0],
      [5, 0],
    ]);
  });

  test('the first bytes give the type and shape', () => {
    const stored = compressed(
      blob(numbers([2, 1500], ...Array.from({ length: 3000 }, (_, n) => Math.sin(n)))),
    );
    expect(blobOutline(stored.subarray(0, 2000), stored.length).type).toBe('float64 2×1500');
  });
});

describe('limits', () => {
  const { length, numbers, cell, struct, sparse, blob, compressed } = mym(8);
  const failure = (bytes, limits?) => {
    try {
      json(decodeBlob(bytes, limits));
    } catch (error) {
      return `${error.code}: ${error.message}`;
    }
  };

  test.each([
    ['a shape', blob(numbers([2 ** 40, 2 ** 40], 1)), /^damaged.*needs/],
    ['a count of items', join('dj0\0\x02', length(2 ** 50)), /^damaged.*needs/],
    ['a string', join('dj0\0\x05', length(2 ** 33), 'abc'), /^damaged.*needs/],
    ['a count of dimensions', join('mYm\0A', length(2 ** 40)), /^damaged.*dimensions/],
    ['a size after inflating', compressed(blob(numbers([1], 1)), 2 ** 28), /^damaged.*cannot hold/],
    ['more than was declared', compressed(Buffer.alloc(1e6), 100), /^damaged.*more than the 100/],
    ['bytes after the end', join(blob(numbers([1], 1)), 'x'), /^damaged.*follow/],
    ['a sparse entry outside', blob(sparse(3, [0, 1], [3], [1])), /^damaged.*outside/],
    ['no header', join('hello'), /^damaged.*header/],
    ['countless empty rows', blob(numbers([2 ** 50, 0])), /^too_large/],
    ['countless empty structs', blob(struct([2 ** 50, 1], [])), /^too_large/],
  ])('refuses %s', (_, bytes, message) => {
    expect(failure(bytes)).toMatch(message);
  });

  test('refuses a large blob without inflating it', () => {
    const notZlib = join('ZL123\0', length(600 * 2 ** 20), Buffer.alloc(2 ** 20));
    expect(failure(notZlib)).toMatch(/^too_large.*600 MB.*512 MB/);
  });

  test('allows 100 levels and no more', () => {
    const nested = (levels) => (levels ? cell([1, 1], nested(levels - 1)) : numbers([1, 1], 1));
    expect(failure(blob(nested(100)))).toBeUndefined();
    expect(failure(blob(nested(101)))).toMatch(/^too_large.*100 levels/);
  });

  test('refuses pickles and impossible shapes in .npy files', () => {
    expect(() => decodeNpy(npyHeader("'|O'", [1], 'C'))).toThrow(/pickled/);
    expect(() => decodeNpy(npyHeader("'<f8'", [2 ** 40], 'C'))).toThrow(/damaged.*needs/);
  });
});

describe('truncated and mutated values', () => {
  const matlab = [4, 8].map((width) => {
    const { numbers, chars, cell, struct, sparse, blob } = mym(width);
    const inner = cell([2, 1], chars([2, 2], 'abcd'), sparse(3, [0, 1, 2], [2, 0], [5, 7]));
    return blob(
      struct(
        [1, 2],
        ['a', 'b'],
        numbers([2, 3], 1, 2, 3, 4, 5, 6),
        inner,
        numbers([0, 0]),
        chars([1, 1], 'x'),
      ),
    );
  });
  const matrix = valueFromJson('{"$array": [[1, 2, 3], [4, 5, 6]], "dtype": "int16"}');
  const records = { kind: 'records', shape: [2, 3], fields: ['a', 'b'], columns: [matrix, matrix] };
  const python = valueFromJson('{"a": [1, 2.5, "é", null, true], "b": {"$tuple": [{"$array": [1.5, 2]}]}}');
  const others = { kind: 'set', items: [records, { kind: 'datetime', value: '2024-03-05 07:08:09' }] };
  const blobs = [
    ...matlab,
    mym(8).compressed(matlab[1]),
    ...[python, matrix, others].map((value) => encodeBlob(value)),
  ];
  const files = [matrix, records, valueFromJson('{"$array": [1.5]}')].map((value) =>
    Buffer.concat([...npyOf(value)]),
  );
  const samples = [...blobs.map((bytes) => [decodeBlob, bytes]), ...files.map((bytes) => [decodeNpy, bytes])];

  test('every truncation is called damaged', () => {
    for (const [decode, bytes] of samples) {
      for (let end = 0; end < bytes.length; end++)
        expect(() => decode(bytes.subarray(0, end))).toThrow(/is damaged/);
    }
  });

  test('mutations give a value that can be shown and downloaded, or a clean error', () => {
    const byte = fc.oneof(fc.constantFrom(0, 1, 2, 0x7f, 0xff), fc.nat(255));
    const changes = fc.array(fc.tuple(fc.nat(1000), byte), { minLength: 1, maxLength: 3 });
    const cleanly = (work) => {
      try {
        return work();
      } catch (error) {
        if (!isAppError(error)) throw error;
      }
    };
    let decoded = 0;
    const property = fc.property(fc.constantFrom(...samples), changes, ([decode, original], edits) => {
      const bytes = Buffer.from(original);
      for (const [at, replacement] of edits) bytes[at % bytes.length] = replacement;
      cleanly(() => blobOutline(bytes, bytes.length));
      const value = cleanly(() => decode(bytes));
      if (!value) return;
      decoded++;
      previewOf(value);
      for (const format of partViewOf(value, '').formats)
        cleanly(() => exportChunks({ value }, '', format).next());
    });
    fc.assert(property, { seed: 5, numRuns: 4000 });
    expect(decoded).toBeGreaterThan(200);
  });
});
