import { expect, test } from 'vitest';
import { sketchCatalog } from '@/testing/sketch';
import { printContext, readContext } from './context-cookie';
import { referencesOf, referredRow } from './references';

const catalog = sketchCatalog([
  { id: 'lab.subject', key: ['subject_id'] },
  { id: 'lab.session', key: ['-> lab.subject', 'session_id'] },
  { id: 'lab.pairing', key: ['-> lab.session'], rest: ['-> lab.subject as partner nullable', 'note'] },
]);
const references = referencesOf(catalog, catalog.tables['lab.pairing']);
const referred = (name: string, partner: number | null = 9) => {
  const found = referredRow(references, name, { subject_id: 1, session_id: 2, partner, note: 'x' });
  return found && [found.table.id, found.key];
};

test('each attribute of a foreign key leads to the row that it names', () => {
  expect(referred('subject_id')).toEqual(['lab.subject', { subject_id: 1 }]);
  expect(referred('session_id')).toEqual(['lab.session', { subject_id: 1, session_id: 2 }]);
  expect(referred('partner')).toEqual(['lab.subject', { subject_id: 9 }]);
});

test('a NULL reference and a plain attribute lead nowhere', () => {
  expect([referred('partner', null), referred('note'), referred('constructor')]).toEqual([null, null, null]);
});

test('a context row holds only for the account that kept it', () => {
  const row = { table: 'lab.subject', key: { subject_id: '648518346341351810' } };
  expect(readContext('a', printContext('a', row))).toEqual(row);
  expect(readContext('b', printContext('a', row))).toBeNull();
  for (const damaged of [undefined, '', 'null', '{"user":"a"}', '{"user":"a","table":"t","key":{"k":[]}}'])
    expect(readContext('a', damaged)).toBeNull();
});
