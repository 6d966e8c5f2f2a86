import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isAppError } from '@/lib/errors';
import { sketchCatalog, smallLab } from '@/testing/sketch';
import { adding, growing, neighbourhood, removing } from './compose';
import { selectTables } from './evaluate';
import { tableText, wordText } from './names';

const catalog = sketchCatalog(smallLab);
const selected = (text) =>
  [...selectTables(catalog, text)]
    .map((id) => catalog.tables[id].className)
    .sort()
    .join(' ');

describe('expressions', () => {
  test.each([
    ['lab', 'Rig User'],
    ['lab + colony - lab.Rig', 'Death Session Subject User'],
    ['my_ephys.Recording - 1', 'Recording Session'],
    ['my_ephys.Recording - 2 + 1', 'Death Recording Rig Session Session SpikeSorting Subject'],
    ['ephys.SpikeSorting.Unit+1', 'Pair SpikeSorting.Unit'],
    ['Recording + 0', 'Recording'],
    ['lab.#rig + my_ephys._recording', 'Recording Rig'],
    ['lab + colony * (Subject + 1 - Death)', 'Rig Session Subject User'],
    ['dj.Diagram(lab.schema) + dj.Di(Death)', 'Death Rig User'],
    ['dj.Diagram(SpikeSorting).add_parts()', 'SpikeSorting SpikeSorting.Unit'],
    ['SpikeSorting.add_parts()', 'SpikeSorting SpikeSorting.Unit'],
    ['all - ephys - colony', 'Rig User'],
    ['ancestors(Death)', 'Death Subject User'],
    ['descendants(SpikeSorting)', 'Pair SpikeSorting SpikeSorting.Unit'],
    ['paths(ephys.Session, User)', 'Session Session Subject User'],
    ['paths(Death, Rig)', 'Death Rig Session Subject'],
    ['inheriting(User, user_id)', 'Session Subject User'],
    ['Pair - 99999999999999999999', 'Pair Recording Rig Session SpikeSorting SpikeSorting.Unit Subject User'],
    ['lab - lab', ''],
  ])('%s', (text, tables) => expect(selected(text)).toBe(tables));

  test('no text is everything', () => expect(selectTables(catalog, ' ').size).toBe(smallLab.length));

  test('unconnected tables have no path but themselves', () => {
    const apart = sketchCatalog(['a', 'b', 'c'].map((name) => ({ id: `s.${name}`, key: [`${name}_id`] })));
    expect([...selectTables(apart, 'paths(A, B)')]).toEqual(['s.a', 's.b']);
  });

  test.each([
    ['lab + colony.Sesion', 'Did you mean colony.Session?', 'colony.Sesion'],
    ['Session + 1', 'could be colony.Session or my_ephys.Session', 'Session'],
    ['lab +', 'Expected a schema or a table at the end', ''],
    ['(lab + 1', 'Expected a closing bracket', ''],
    ['lab colony', 'Expected +, - or * before colony', 'colony'],
    ['lab & colony', '& has no meaning here', '&'],
    ['lab * 2', 'Expected a schema or a table before 2', '2'],
    ['`lab', 'never closed', '`'],
    ['ancestor(lab)', 'Did you mean ancestors?', 'ancestor'],
    ['paths(lab)', 'Write it as paths(table, table)', 'paths'],
    ['inheriting(User, userid)', 'Did you mean user_id?', 'userid'],
    ['constructor(lab)', 'There is no function constructor', 'constructor'],
    [`${'('.repeat(40)}lab`, 'Brackets may nest 32 deep', '('],
  ])('%s is refused at its fault', (text, message, place) => {
    expect.assertions(2);
    try {
      selectTables(catalog, text);
    } catch (error) {
      expect(error.message).toContain(message);
      expect(text.slice(error.details.start, error.details.end)).toBe(place);
    }
  });

  test('too long a text is refused', () => {
    expect(() => selectTables(catalog, 'lab + '.repeat(2000))).toThrow('at most 8000 characters');
  });

  test('any text gives tables or a message', () => {
    const pieces = [...'+-*().,` 12', 'lab', 'Subject', 'paths', 'add_parts', 'all', 'é', '\n'];
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), (chosen) => {
        try {
          return [...selectTables(catalog, chosen.join(''))].every((id) => id in catalog.tables);
        } catch (error) {
          return isAppError(error, 'bad_request');
        }
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  test('any name can be written', () => {
    const name = fc.oneof(
      fc.string({ minLength: 1 }).filter((text) => !/^~|\/~|[.\\]/.test(text)),
      fc.constantFrom('all', '12', 'schema', 'my-lab', 'Legacy Data', 'a`b'),
    );
    fc.assert(
      fc.property(name, name, (schema, table) => {
        const odd = sketchCatalog([...smallLab, { id: `${schema}.${table}`, key: ['id'] }]);
        const id = `${schema}.${table}`;
        expect([...selectTables(odd, tableText(odd.tables[id]))]).toEqual([id]);
        expect([...selectTables(odd, wordText(schema))]).toEqual([id]);
      }),
      { seed: 2, numRuns: 200 },
    );
  });
});

describe('pointing', () => {
  test("a neighbourhood has parents and children, but not the parents' other children", () => {
    expect(selected(neighbourhood(catalog.tables['colony.session']))).toBe(
      'Recording Rig Session Session Subject',
    );
  });

  test('growing counts into the last step', () => {
    expect(growing(growing('lab', '+'), '+')).toBe('lab + 2');
    expect(growing('lab + 2', '-')).toBe('lab + 2 - 1');
    expect(growing('lab - rig2', '-')).toBe('lab - rig2 - 1');
  });

  test('everything can lose a schema but gain none', () => {
    expect(selected(removing(removing('', 'ephys'), 'colony'))).toBe('Rig User');
    expect(adding('', 'lab')).toBe('');
  });
});
