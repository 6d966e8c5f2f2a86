import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseRestriction } from '@/lib/query/restriction/parse';
import { printRestriction } from '@/lib/query/restriction/print';
import type { Restriction } from '@/lib/query/restriction/tree';
import { sketchCatalog } from '@/testing/sketch';
import { lineage, type Renaming } from '../lineage';
import { carryRestriction } from './carry-restriction';

const carried = (text: string, ...routes: Renaming[]) =>
  printRestriction(carryRestriction(parseRestriction(text)!, routes, () => null));

test.each([
  ['a = 1 and b = 2', 'x = 1'],
  ['a = 1 or b = 2', ''],
  ['not (a = 1 and b = 2)', ''],
  ['not (a = 1 or b = 2)', 'not x = 1'],
  ['a = 1 and has lab.Other', 'x = 1'],
  ['false', 'false'],
])('%s, where only a is known, as x', (text, expected) => {
  expect(carried(text, { a: 'x' })).toBe(printRestriction(parseRestriction(expected)));
});

test('a key that is wanted is never lost on the way', () => {
  const leaf = fc
    .tuple(fc.constantFrom('a', 'b', 'c'), fc.constantFrom(0, 1))
    .map(([name, value]) => `${name} = ${value}`);
  const { text } = fc.letrec<{ text: string }>((tie) => ({
    text: fc.oneof(
      { maxDepth: 4 },
      leaf,
      tie('text').map((item) => `not (${item})`),
      fc.tuple(tie('text'), fc.constantFrom('and', 'or'), tie('text')).map((parts) => `(${parts.join(' ')})`),
    ),
  }));
  const holds = (tree: Restriction | null, key: Record<string, number>): boolean => {
    if (!tree) return true;
    if (tree.kind === 'not') return !holds(tree.item, key);
    if (tree.kind === 'compare') return key[tree.operand.attribute] === Number(tree.value.text);
    if (tree.kind !== 'and' && tree.kind !== 'or') throw new Error(tree.kind);
    return tree.items[tree.kind === 'and' ? 'every' : 'some']((item) => holds(item, key));
  };
  const bit = fc.constantFrom(0, 1);
  fc.assert(
    fc.property(text, fc.record({ a: bit, b: bit, c: bit }), (where, key) => {
      const above = parseRestriction(carried(where, { a: 'x', b: 'y' }));
      return !holds(parseRestriction(where), key) || holds(above, { x: key.a, y: key.b });
    }),
    { seed: 7, numRuns: 500 },
  );
});

test("lineage follows renamed keys, parts' parents, and masters", () => {
  const catalog = sketchCatalog([
    { id: 'lab.__cell', key: ['cell'] },
    { id: 'lab.__pair', key: ['-> lab.__cell as pre', '-> lab.__cell as post'] },
    { id: 'lab.day', key: ['day'] },
    { id: 'lab.__report', key: ['-> lab.day'] },
    { id: 'lab.__report__cell', key: ['-> lab.__report', '-> lab.__cell'] },
  ]);
  const from = (id: string, direction: 'upstream' | 'downstream') =>
    lineage(catalog, catalog.tables[id]!, direction);
  const routes = from('lab.__pair', 'upstream').get('lab.__cell')!;
  expect(carried('pre = 1 and post = 2', ...routes)).toMatch(/^cell = [12] or cell = [12]$/);
  expect(carried('pre = 1', ...routes)).toBe('');
  expect(from('lab.__report', 'upstream').get('lab.__cell')).toEqual([{}]);
  expect(from('lab.__cell', 'downstream').has('lab.__report')).toBe(true);
});
