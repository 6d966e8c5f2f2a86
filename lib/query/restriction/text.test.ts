import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sketchCatalog, smallLab } from '@/testing/sketch';
import { allOf, isUnrestricted, keyRestriction, keysRestriction } from './build';
import { checkRestriction } from './check';
import { completeRestriction } from './complete';
import { parseRestriction } from './parse';
import { printRestriction } from './print';
import { comparisons, textMatches } from './tree';

const catalog = sketchCatalog(smallLab);
const subject = catalog.tables['colony.subject'];

const awkward = fc.constantFrom(
  'not',
  'HAS',
  'in',
  'via',
  'any',
  'true',
  'like',
  '__proto__',
  'a b',
  'a`b',
  "it's",
  '1st',
  'µ',
  '.5',
);
const text = fc.oneof(awkward, fc.string(), fc.string({ unit: 'binary' }));
const literal = fc.oneof(
  fc.record({ kind: fc.constant('string'), text }),
  fc.record({
    kind: fc.constant('number'),
    text: fc.oneof(fc.bigInt(), fc.double({ noNaN: true, noDefaultInfinity: true })).map(String),
  }),
  fc.record({ kind: fc.constant('boolean'), text: fc.boolean().map(String) }),
);
const operand = fc.record(
  { attribute: text, path: fc.array(fc.oneof(text, fc.nat(99)), { minLength: 1, maxLength: 3 }) },
  { requiredKeys: ['attribute'] },
);
const node = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields });
const negated = fc.boolean();
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    node('compare', { operand, operator: fc.constantFrom(...comparisons), value: literal }),
    node('between', { operand, low: literal, high: literal, negated }),
    node('in', { operand, values: fc.array(literal, { maxLength: 3 }), negated }),
    node('null', { operand, negated }),
    node('match', { operand, operator: fc.constantFrom(...textMatches), text, negated }),
    node('not', { item: tie('tree') }),
    node('has', {
      table: text,
      where: fc.option(tie('tree')),
      via: fc.oneof(fc.constant('any'), fc.array(text, { maxLength: 2 })),
    }),
    ...['and', 'or'].map((kind) =>
      node(kind, { items: fc.array(tie('tree'), { maxLength: 3 }).filter(({ length }) => length !== 1) }),
    ),
  ),
}));

function failure(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('It did not fail.');
}

describe('text and tree', () => {
  test('any tree is read back from its text', () => {
    fc.assert(
      fc.property(tree, (one) => void expect(parseRestriction(printRestriction(one))).toEqual(one)),
      { seed: 1, numRuns: 1500 },
    );
  });

  test('damaged text gives a tree or an error that points into it, and can be completed anywhere', () => {
    fc.assert(
      fc.property(tree, fc.nat(), fc.nat(4), (one, at, length) => {
        const whole = printRestriction(one);
        const cut = at % whole.length;
        const damaged = whole.slice(0, cut) + whole.slice(cut + length);
        expect(completeRestriction(catalog, subject, damaged, cut).start).toBeLessThanOrEqual(cut);
        let parsed;
        try {
          parsed = parseRestriction(damaged);
        } catch (error) {
          expect(error.code).toBe('bad_restriction');
          return void expect(error.details.end).toBeLessThanOrEqual(damaged.length);
        }
        expect(parseRestriction(printRestriction(parsed))).toEqual(parsed);
      }),
      { seed: 2, numRuns: 600 },
    );
  });

  test.each([
    ['a = 1 OR b <> "x""y" AnD NOT c IS NULL', `a = 1 or (b != 'x"y' and not c is null)`],
    ['((a between -1 and +2.5e3))', 'a between -1 and 2.5e3'],
    ['HAS ephys.Sorting.Unit() VIA pre', 'has ephys.Sorting.Unit via pre'],
    ['has = 1 and `my name` not in ()', '`has` = 1 and `my name` not in ()'],
    ['p["a b"][0].c starts with \'\\\'', "p.`a b`[0].c starts with '\\'"],
  ])('%s', (written, printed) => expect(printRestriction(parseRestriction(written))).toBe(printed));

  test('a value that is not what its kind says cannot become syntax', () => {
    const value = { kind: 'number' as const, text: '1 or true' };
    expect(printRestriction({ kind: 'compare', operand: { attribute: 'a' }, operator: '=', value })).toBe(
      "a = '1 or true'",
    );
  });
});

describe('errors', () => {
  test.each([
    ['notes = F', 'F', 'bad_restriction', /Text goes in quotes: 'F'/],
    ['birth_date > 2024-01-05', '2024-01-05', 'bad_restriction', /go in quotes/],
    ['notes = null', 'null', 'bad_restriction', /is null/],
    ["notes = 'open", "'open", 'bad_restriction', /never closed/],
    ['notes = 1; drop table x', ';', 'bad_restriction', /Expected "and", "or" or the end/],
    ['notes = 1 and', '', 'bad_restriction', /the restriction ends/],
    ['notes = 1 or birthdate = 2', 'birthdate', 'unknown_attribute', /Did you mean birth_date\?/],
    ["notes in (1, 'many')", "'many'", 'bad_value', /notes needs a whole number, not "many"/],
    ['notes.a = 1', 'notes.a', 'bad_value', /not a JSON attribute/],
    ['has colony.Sesion', 'colony.Sesion', 'bad_restriction', /Did you mean colony.Session\?/],
    ['has colony.Session(notes = 1)', 'notes', 'unknown_attribute', /Session has no attribute notes/],
    ['has lab.Rig(notes = 1)', 'lab.Rig', 'bad_restriction', /only share a name/],
  ])('%s', (where, place, code, message) => {
    const error = failure(() => checkRestriction(catalog, subject, where));
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(where.slice(error.details.start, error.details.end)).toBe(place);
  });

  test('32 levels and 64 KB pass, and more is refused', () => {
    const nested = (levels) => `${'not ('.repeat(levels)}a = 1${')'.repeat(levels)}`;
    const long = (bytes) => `a = '${'é'.repeat((bytes - 6) / 2)}'`;
    expect(parseRestriction(nested(32)).kind).toBe('not');
    expect(parseRestriction(long(65_536)).kind).toBe('compare');
    for (const where of [
      nested(33),
      '('.repeat(60_000),
      'not '.repeat(16_000),
      'has a('.repeat(33) + 'b',
      long(65_538),
    ])
      expect(failure(() => parseRestriction(where)).code).toBe('too_large');
  });

  test('routes that multiply are refused before any SQL is made', () => {
    const where = `${'has Pair(has SpikeSorting.Unit('.repeat(8)}true${') via any) via any'.repeat(8)}`;
    const unit = catalog.tables['my_ephys.__spike_sorting__unit'];
    expect(failure(() => checkRestriction(catalog, unit, where)).code).toBe('too_large');
  });
});

describe('building', () => {
  test('no restriction is told from every row and from none', () => {
    expect([undefined, '', ' \n', 'true'].map(isUnrestricted)).toEqual([true, true, true, false]);
    expect(parseRestriction(' ')).toBeNull();
    expect([keyRestriction({}), keysRestriction([])]).toEqual(['', 'false']);
  });

  test('keys share a list where they can', () => {
    const keys = [
      { s: 'a', n: 1 },
      { s: 'b', n: 1 },
      { s: 'a', n: 2 },
    ];
    expect(keysRestriction(keys)).toBe("(s = 'a' and n in (1, 2)) or (s = 'b' and n = 1)");
    const firsts = ['a', 'b', 'c'].flatMap((s) => [1, 2].map((n) => ({ s, n, t: 1 })));
    expect(keysRestriction(firsts)).toBe("s in ('a', 'b', 'c') and n in (1, 2) and t = 1");
  });

  test('the restriction of some keys holds those keys and no others', () => {
    const values = [null, 1, 2];
    const all = values.flatMap((a) => values.flatMap((b) => values.map((c) => ({ a, b, c }))));
    const holds = (node, key): boolean => {
      if (node.items) return node.items[node.kind === 'and' ? 'every' : 'some']((item) => holds(item, key));
      const value = key[node.operand.attribute];
      if (node.kind === 'null') return value === null;
      return (node.values ?? [node.value]).some(({ text }) => text === String(value));
    };
    fc.assert(
      fc.property(fc.shuffledSubarray(all), (keys) => {
        const tree = parseRestriction(keysRestriction(keys));
        expect(new Set(all.filter((key) => holds(tree, key)))).toEqual(new Set(keys));
      }),
      { seed: 9 },
    );
  });

  test('one restriction cannot escape another', () => {
    expect(allOf('a = 1 or b = 2', '', 'c = 3')).toBe('(a = 1 or b = 2) and c = 3');
    expect(() => parseRestriction(allOf('c = 3', 'a = 1) or (b = 2'))).toThrow();
  });
});

describe('completion', () => {
  const complete = (marked: string, table = subject) =>
    completeRestriction(catalog, table, marked.replace('|', ''), marked.indexOf('|'));
  const labels = (marked: string, table?) => complete(marked, table).options.map(({ label }) => label);

  test.each([
    ['bi|', ['birth_date']],
    ['owner is |', ['null', 'not null']],
    ['notes bet|', ['between']],
    ['notes between 1 |', ['and']],
    ['notes between 1 and 2 and ow|', ['owner']],
    ['notes in (1, 2) |', ['and', 'or']],
    ['not has my_ephys.Rec|', ['my_ephys.Recording']],
    ['has my_ephys.Recording(sam|)', ['sampling_rate']],
    ['has my_ephys.Recording(sampling_rate = 1) and bir|', ['birth_date']],
    ['has Nowhere(|', []],
  ])('%s', (marked, expected) => expect(labels(marked)).toEqual(expected));

  test('a table is replaced with its schema, and routes are offered', () => {
    expect(complete('has colony.De|x')).toMatchObject({ start: 4, end: 14 });
    expect(labels('has SpikeSorting.Unit via |', catalog.tables['my_ephys.__pair'])).toEqual([
      'pre',
      'post',
      'any',
    ]);
  });

  test('says whose stored values fit', () => {
    expect(complete("has colony.Session(session_id in (1, '2|").valuesOf).toMatchObject({
      table: { className: 'Session' },
      attribute: { name: 'session_id' },
      search: '2',
    });
  });
});
