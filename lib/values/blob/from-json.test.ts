import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeBlob } from './decode';
import { editableJson } from './editable';
import { encodeBlob } from './encode';
import { valueFromJson } from './from-json';
import { partViewOf } from './part-view';
import { plainJson } from './plain-json';

const stored = (text, matlab = false) => decodeBlob(encodeBlob(valueFromJson(text, { matlab })));
const plain = (value) => [...plainJson(value)].join('');

test('any JSON comes back from a blob as it went in', () => {
  const leaf = fc.oneof(
    fc.integer(),
    fc.boolean(),
    fc.string({ unit: 'grapheme' }),
    fc.constant(null),
    fc.double({ min: 0.1, max: 1e9, noNaN: true }),
  );
  const { tree } = fc.letrec((inner) => ({
    tree: fc.oneof({ maxDepth: 4 }, leaf, fc.array(inner('tree')), fc.dictionary(fc.string(), inner('tree'))),
  }));
  fc.assert(
    fc.property(tree, (value) => {
      const text = JSON.stringify(value);
      expect(plain(stored(text))).toBe(text);
      expect(editableJson(stored(text), false).losses).toEqual([]);
    }),
    { seed: 7, numRuns: 300 },
  );
});

test('keeps what JSON.parse would lose', () => {
  const value = stored('{"2": 1.0, "1": 9007199254740993, "__proto__": [NaN, -Infinity, -0.0]}');
  expect(value.entries[0][1]).toEqual({ kind: 'float', value: 1 });
  expect(plain(value)).toBe('{"2":1,"1":"9007199254740993","__proto__":["NaN","-Infinity",-0.0]}');
});

test.each([
  ['{"a": 1,\n "a": 2}', false, /"a" is given twice at line 2/],
  ['[1, 2', false, /expected a comma or \]/],
  ["{'a': 1}", false, /double quotes at line 1, column 2/],
  ['1e999', false, /too large/],
  ['['.repeat(200), false, /100 levels/],
  ['{"x": {"$array": [256], "dtype": "uint8"}}', false, /256 does not fit in uint8 \(at \/x\)/],
  ['{"$array": [1.5], "dtype": "int32"}', false, /does not fit/],
  ['{"$array": [[1], [2, 3]]}', false, /equal length/],
  ['9007199254740993', true, /does not fit in float64/],
  ['{"two words": 1}', true, /not a name that MATLAB allows/],
  ['"µm"', true, /ASCII/],
])('refuses %s', (text, matlab, message) => {
  expect(() => valueFromJson(text, { matlab })).toThrow(message);
});

const parameters =
  '{"name": "fast", "on": true, "filter": {"band": [300, 6000], "order": 3}, "tags": ["a", "b"]}';

test('the MATLAB form has the header that MATLAB reads', () => {
  expect(encodeBlob(valueFromJson(parameters, { matlab: true })).toString('latin1', 0, 4)).toBe('mYm\0');
  expect(encodeBlob(valueFromJson(parameters)).toString('latin1', 0, 4)).toBe('dj0\0');
});

test('a tree reads the same whether MATLAB or Python wrote it', () => {
  const lines = (nodes) =>
    nodes.flatMap((node) => [`${node.path} = ${node.text}`, ...lines(node.children ?? [])]);
  const [python, matlab] = [false, true].map((form) =>
    lines(partViewOf(stored(parameters, form), '').tree.children),
  );
  expect(matlab).toEqual(python);
  expect(python).toContain('/filter/band = [300, 6000]');
  expect(python).toContain('/name = "fast"');
});

test.each([
  [parameters, true],
  [
    '{"m": [[1, 2], [3, 4.5]], "col": [[1], [2]], "none": [], "s": "", "c": {"$tuple": [1, 2]}, "e": {"$tuple": []}}',
    true,
  ],
  ['{"n": {"$array": [1, 2], "dtype": "uint8"}, "big": 1e20}', true],
  [
    '{"f": 2.0, "t": {"$tuple": [1, "x"]}, "a": {"$array": [[0.1, NaN], [1e10, -0.0]], "dtype": "float32"}}',
    false,
  ],
  ['{"$array": 18446744073709551615, "dtype": "uint64"}', false],
])('editing %s and saving it unchanged writes the same bytes', (text, matlab) => {
  const bytes = encodeBlob(valueFromJson(text, { matlab }));
  const { json, losses } = editableJson(decodeBlob(bytes), matlab);
  expect(losses).toEqual([]);
  expect(encodeBlob(valueFromJson(json, { matlab }))).toEqual(bytes);
});

test('says which types editing would lose', () => {
  const key = (value) => ({ kind: 'str', value });
  const value = {
    kind: 'dict',
    entries: [
      [key('day'), { kind: 'date', value: '2024-03-05' }],
      [key('ids'), { kind: 'set', items: [{ kind: 'int', value: 1n }] }],
      [key('gain'), { kind: 'dict', entries: [[{ kind: 'int', value: 1n }, key('x')]] }],
      [key('empty'), { ...valueFromJson('{"$array": []}'), shape: [0, 3] }],
    ],
  };
  expect(editableJson(value, false).losses).toEqual([
    '/day: date becomes str',
    '/ids: set, 1 item becomes list, 1 item',
    '/gain: keys that are not text become text',
    '/empty: float64 0×3 becomes float64 [0]',
  ]);
});
