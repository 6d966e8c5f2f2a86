import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sketchCatalog, smallLab } from '@/testing/sketch';
import { withAddedColumns } from './added-columns';
import * as parameters from './parameters';

const name = fc.oneof(
  fc.constantFrom('count', 'min', 'month', 'of', '-a', 'a,b', 'a: b', '1'),
  fc.string({ minLength: 1 }),
);
const via = fc.oneof(fc.constant('any'), fc.array(name, { maxLength: 2 }));
const measure = fc.oneof(
  fc.constant({ function: 'count', attribute: null }),
  fc.record({ function: fc.constantFrom('count', 'sum', 'mean', 'min', 'max'), attribute: name }),
);

test.each([
  ['Sort', fc.record({ attribute: name, descending: fc.boolean() })],
  [
    'Columns',
    fc.oneof(
      fc.record({ attribute: name, name }),
      name.map((one) => ({ attribute: one, name: one })),
    ),
  ],
  [
    'Groupings',
    fc.record(
      { attribute: name, period: fc.constantFrom('year', 'month', 'day') },
      { requiredKeys: ['attribute'] },
    ),
  ],
  ['Measures', measure],
  [
    'Added',
    fc.oneof(
      fc.record({ kind: fc.constant('join'), name, table: name, attribute: name, via }),
      fc.record({
        kind: fc.constant('calculated'),
        name,
        expression: fc.constantFrom('round(a / -2, 1)', 'count + 1', 'a'),
      }),
      fc
        .tuple(measure, fc.record({ name, table: name, where: fc.constantFrom('', "a in (1, ',')"), via }))
        .map(([what, of]) => ({ kind: 'aggregate', ...what, ...of })),
    ),
  ],
])('%s: any list is read back from its text', (list, item) => {
  fc.assert(
    fc.property(fc.array(item, { maxLength: 3 }), (items) => {
      expect(parameters[`parse${list}`](parameters[`print${list}`](items))).toEqual(items);
    }),
    { seed: 3, numRuns: 300 },
  );
});

test('a name with spaces needs no backticks in a sort order', () => {
  expect(parameters.parseSort('-Weight (g), Row ID')).toEqual([
    { attribute: 'Weight (g)', descending: true },
    { attribute: 'Row ID', descending: false },
  ]);
});

const doubling = Array.from({ length: 20 }, (_, at) => `c${at + 1}: c${at} + c${at}`);

test.each([
  ['Notes: 1', /already has a column/],
  ['x: nots + 1', /In the column x: Subject has no attribute nots. Did you mean notes\?/],
  ['x: sleep(5)', /no function sleep/],
  ['x: days(notes, notes)', /where a date is needed/],
  ['x: session_id of colony.Session', /several rows of colony.Session/],
  [`c0: notes, ${doubling.join()}`, /too many steps/],
])('the added column %s is refused', (add, message) => {
  const catalog = sketchCatalog(smallLab);
  expect(() => withAddedColumns(catalog, catalog.tables['colony.subject'], add)).toThrow(message);
});
