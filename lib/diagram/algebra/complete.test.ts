import { expect, test } from 'vitest';
import { sketchCatalog, smallLab } from '@/testing/sketch';
import { completeExpression } from './complete';

const catalog = sketchCatalog(smallLab);

function completions(marked) {
  const text = marked.replace('|', '');
  const { start, end, suggestions } = completeExpression(catalog, text, marked.indexOf('|'));
  return suggestions.map((suggestion) => text.slice(0, start) + suggestion.text + text.slice(end));
}

test.each([
  ['lab + subj|', 'lab + colony.Subject'],
  ['rec|ord - 1', 'my_ephys.Recording - 1'],
  ['colony.De|', 'colony.Death'],
  ['anc|', 'ancestors('],
  ['paths(col|, lab)', 'paths(colony, lab)'],
])('%s', (marked, first) => expect(completions(marked)[0]).toBe(first));

test("a dot lists the schema's tables", () => expect(completions('lab.|')).toEqual(['lab.Rig', 'lab.User']));

test.each(['|', 'lab + |', 'lab + 2|', '`la|', '(lab).add|'])('%s has nothing to complete', (marked) => {
  expect(completions(marked)).toEqual([]);
});
