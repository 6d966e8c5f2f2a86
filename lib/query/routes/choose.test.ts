import { expect, test } from 'vitest';
import { sketchCatalog } from '@/testing/sketch';
import { contextRestriction } from '../context-row';
import { choosePaths, routeChoices } from './choose';
import { describePath } from './marks';

const catalog = sketchCatalog([
  { id: 's.user', key: ['user'] },
  { id: 's.method', key: ['method'] },
  { id: 's.subject', key: ['subject'], rest: ['-> s.user as owner'] },
  { id: 's.session', key: ['-> s.subject', 'session'], rest: ['-> s.user'] },
  { id: 's.session__partner', key: ['-> s.session', '-> s.subject as partner'] },
  { id: 's.weighing', key: ['-> s.subject', 'day'], rest: ['-> s.user'] },
  { id: 's.video', key: ['-> s.session'] },
  { id: 's.scan', key: ['-> s.session', 'scan'] },
  { id: 's.sync', key: ['-> s.video', '-> s.scan'] },
  { id: 's.pose', key: ['-> s.video', '-> s.method'] },
  { id: 's.cell', key: ['-> s.scan', '-> s.method', 'cell'] },
  { id: 's.pair', key: ['-> s.cell as pre', '-> s.cell as post'] },
  { id: 's.tuning', key: ['-> s.cell'] },
  { id: 's.merge', key: ['merge'] },
  { id: 's.merge__pose', key: ['-> s.merge'], rest: ['-> s.pose'] },
  { id: 's.merge__cell', key: ['-> s.merge'], rest: ['-> s.cell'] },
  { id: 's.result', key: ['-> s.merge'] },
]);
const table = (name: string) => catalog.tables[`s.${name}`];
const route = (from, to, via = []) => choosePaths(catalog, table(from), table(to), via).map(describePath);

test.each([
  ['sync', 'session', ['Sync → Session']],
  ['subject', 'pair', ['Subject → Pair']],
  ['pair', 'scan', ['Pair → Scan']],
  ['sync', 'subject', ['Sync → Subject']],
  ['session', 'weighing', ['Session → Subject → Weighing']],
  ['pose', 'cell', ['Pose → Method and Session → Cell']],
  ['cell', 'result', ['Cell → Merge.Cell (by subject, session, scan, method, cell) → Merge → Result']],
])('%s has %s by one route', (from, to, expected) => expect(route(from, to)).toEqual(expected));

test('the parts of a merge table are one route, of which via picks a branch', () => {
  expect(route('result', 'session')).toHaveLength(2);
  expect(route('result', 'session', ['Merge.Pose'])).toEqual([
    'Result → Merge → Merge.Pose → Session (by subject, session)',
  ]);
});

test.each([
  ['pair', 'cell', [['pre'], ['post']]],
  ['cell', 'pair', [['pre'], ['post']]],
  ['pair', 'tuning', [['pre'], ['post']]],
])('%s has %s is ambiguous, and names its routes', (from, to, vias) => {
  expect(() => route(from, to)).toThrow(
    expect.objectContaining({
      code: 'ambiguous',
      details: {
        table: expect.any(String),
        routes: vias.map((via) => ({ via, description: expect.any(String) })),
      },
    }),
  );
  expect(() => route(from, to, ['middle'])).toThrow(/No route .* goes via middle. Write "via pre"/);
});

test('every route that is offered, between any two tables, is the one that its via selects', () => {
  for (const from of Object.values(catalog.tables))
    for (const to of Object.values(catalog.tables))
      for (const { via, description } of routeChoices(catalog, from, to).choices)
        expect(choosePaths(catalog, from, to, via).map(describePath)).toEqual([description]);
});

test('a context row restricts what is about it, without asking for a route', () => {
  const under = (name, context, key) =>
    contextRestriction(catalog, table(name), { table: `s.${context}`, key });
  expect(under('subject', 'subject', { subject: 1 })).toBe('subject = 1');
  expect(under('cell', 'subject', { subject: 1 })).toBe('has s.Subject(subject = 1)');
  expect(under('pair', 'cell', { cell: 1 })).toBe('has s.Cell(cell = 1) via any');
  expect(under('method', 'subject', { subject: 1 })).toBeNull();
  expect(under('cell', 'gone', { subject: 1 })).toBeNull();
});

test('a ladder of secondary keys, with a million paths, is answered at once', () => {
  const rungs = Array.from({ length: 20 }, (_, at) => ({
    id: `s.t${at + 1}`,
    key: [`k${at + 1}`],
    rest: [`-> s.t${at} as left${at}`, `-> s.t${at} as right${at}`],
  }));
  const ladder = sketchCatalog([{ id: 's.t0', key: ['k0'] }, ...rungs]);
  const ask = (via) => choosePaths(ladder, ladder.tables['s.t20'], ladder.tables['s.t0'], via);
  expect(() => ask([])).toThrow(/Several routes/);
  expect(() => ask('any')).toThrow(/Too many routes/);
});
