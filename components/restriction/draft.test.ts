import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseRestriction } from '@/lib/query/restriction/parse';
import { printRestriction } from '@/lib/query/restriction/print';
import { firstUnfinished, pathText, splitPasted, termsOf, typedLiteral, typedPath, typedText } from './draft';
import { operatorOf, operators, type Operator } from './operators';

const attribute = (kind: string): any => ({ name: 'a', type: { kind } });
const names = Object.keys(operators) as Operator[];

describe('the builder', () => {
  test.each(names)('shows "%s" again after it has been through text', (name) => {
    const values = ['x', 'y'].map((text) => typedLiteral(attribute('string'), text));
    const condition = operators[name]({ attribute: 'a' }, values);
    expect(operatorOf(parseRestriction(printRestriction(condition)) as any)).toBe(name);
    expect(firstUnfinished(condition)).toBeUndefined();
  });

  test.each(names)('waits for the value of "%s" only if it takes one', (name) => {
    const nested: any = {
      kind: 'not',
      item: { kind: 'has', table: 't', via: [], where: operators[name]({ attribute: 'a' }, []) },
    };
    expect(firstUnfinished(nested)).toBe(/NULL|empty/.test(name) ? undefined : 'a');
  });

  test('never changes what is being typed', () => {
    const typed = fc.oneof(fc.string(), fc.stringMatching(/^"?(-?\d*\.?\d*e?|true)"?$/));
    fc.assert(
      fc.property(fc.constantFrom('json', 'string', 'integer', 'float', 'boolean'), typed, (kind, text) => {
        expect(typedText(attribute(kind), typedLiteral(attribute(kind), text))).toBe(text);
      }),
      { seed: 4, numRuns: 1000 },
    );
  });

  test('tells a number in JSON from its text, and keeps the zeros of a name', () => {
    expect(typedLiteral(attribute('json'), '12')).toEqual({ kind: 'number', text: '12' });
    expect(typedLiteral(attribute('json'), '"12"')).toEqual({ kind: 'string', text: '12' });
    expect(typedLiteral(attribute('string'), '007')).toEqual({ kind: 'string', text: '007' });
  });

  test('reads and writes paths', () => {
    expect(typedPath('filter.bands[0].low')).toEqual(['filter', 'bands', 0, 'low']);
    expect(pathText({ attribute: 'a', path: [1, 'low'] })).toBe('[1].low');
  });

  test.each([
    ['M1\r\nM2\r\n\r\nM1\r\n', ['M1', 'M2']],
    ['V1: deep, lateral\nS1', ['V1: deep, lateral', 'S1']],
    ['1\t2\t3', ['1', '2', '3']],
    [`'a', "b" ; c`, ['a', 'b', 'c']],
  ])('splits the pasted list %j', (text, values) => expect(splitPasted(text)).toEqual(values));

  test('makes one chip of each part that "and" joins', () => {
    const chips = (text: string) => termsOf(parseRestriction(text)).map(printRestriction);
    expect(chips('a = 1 and (b = 2 and (c = 3 or d = 4))')).toEqual(['a = 1', 'b = 2', 'c = 3 or d = 4']);
    expect(chips('false')).toEqual(['false']);
    expect(chips('')).toEqual([]);
  });
});
