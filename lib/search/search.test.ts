import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sketchCatalog, smallLab } from '@/testing/sketch';
import { searchCatalog } from './search';

const catalog = sketchCatalog(smallLab);
const found = (query) =>
  searchCatalog(catalog, query).map((hit) =>
    hit.kind === 'schema'
      ? hit.schema.name
      : `${hit.table.schema}.${hit.table.className}${hit.attribute ? `:${hit.attribute.name}` : ''}`,
  );

test.each([
  ['colony', 'colony'],
  ['SpikeSorting', 'my_ephys.SpikeSorting'],
  ['spike_sorting', 'my_ephys.SpikeSorting'],
  ['__spike_sorting__unit', 'my_ephys.SpikeSorting.Unit'],
  ['SPIKESORT', 'my_ephys.SpikeSorting'],
  ['sorting spike', 'my_ephys.SpikeSorting'],
  ['unit', 'my_ephys.SpikeSorting.Unit'],
  ['session', 'colony.Session'],
  ['ephys.Session', 'my_ephys.Session'],
  ['samplingRate', 'my_ephys.Recording:sampling_rate'],
  ['rig notes', 'lab.Rig:notes'],
  ['hertz', 'my_ephys.Recording:sampling_rate'],
  ['who run', 'lab.User'],
  ['expermients', 'lab.User'],
  ['récording', 'my_ephys.Recording'],
])('%s finds %s first', (query, first) => expect(found(query)[0]).toBe(first));

test('an attribute is found once, where it is defined', () => {
  expect(found('subject_id')).toEqual(['colony.Subject:subject_id']);
});

test('an attribute is found under a name given to it further down', () => {
  expect(found('owner')).toEqual(['lab.User:user_id']);
});

test('attributes that only share a name are found each for itself', () => {
  expect(found('notes').sort()).toEqual(['colony.Subject:notes', 'lab.Rig:notes']);
});

test('any one typo is forgiven', () => {
  const word = 'recording';
  const typos = [
    (at) => `${word.slice(0, at)}x${word.slice(at + 1)}`,
    (at) => `${word.slice(0, at)}x${word.slice(at)}`,
    (at) => word.slice(0, at) + word.slice(at + 1),
    (at) => word.slice(0, at) + word.charAt(at + 1) + word[at] + word.slice(at + 2),
  ];
  for (const typo of typos) {
    for (let at = 0; at < word.length; at++) expect(found(typo(at))[0], typo(at)).toBe('my_ephys.Recording');
  }
});

test.each(['', ' . ', 'zebrafish', 'rexxrding', 'subject'.repeat(100)])('%j finds nothing', (query) => {
  expect(found(query)).toEqual([]);
});

test('no text finds the same thing twice', () => {
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary', maxLength: 4 }),
      fc.constantFrom('', 's', 'id'),
      (noise, word) => {
        const hits = found(word + noise);
        return new Set(hits).size === hits.length;
      },
    ),
    { seed: 4 },
  );
});
