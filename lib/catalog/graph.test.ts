import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { largePipeline } from '@/testing/large-pipeline';
import { sketchCatalog, smallLab } from '@/testing/sketch';
import { ancestors, descendants, parentsOf, topologicalOrder } from './graph';
import { heirsOf, originOf } from './inheritance';

const catalog = sketchCatalog(smallLab);

describe('walks', () => {
  test('go nearest first, as far as asked, without the start', () => {
    expect([...ancestors(catalog, ['my_ephys._recording'])]).toEqual([
      'colony.session',
      'colony.subject',
      'lab.#rig',
      'lab.user',
    ]);
    expect([...descendants(catalog, ['colony.subject'], 1)]).toEqual(['colony.death', 'colony.session']);
  });

  test('name a parent once, however many keys lead to it', () => {
    expect(parentsOf(catalog, 'my_ephys.__pair')).toEqual(['my_ephys.__spike_sorting__unit']);
  });

  test('leave out a parent that the account cannot see', () => {
    const tables = { ...catalog.tables };
    delete tables['lab.user'];
    expect(parentsOf({ ...catalog, tables }, 'colony.subject')).toEqual([]);
  });

  test('end on a cycle', () => {
    const back = { ...catalog.foreignKeys[0], child: 'lab.user', parent: 'colony.session' };
    const cyclic = { ...catalog, foreignKeys: [...catalog.foreignKeys, back] };
    expect(ancestors(cyclic, ['lab.user'])).toContain('lab.user');
    expect(topologicalOrder(cyclic).sort()).toEqual(Object.keys(catalog.tables).sort());
  });
});

describe('topological order', () => {
  test('puts every parent before its children', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 10_000 }), (seed) => {
        const pipeline = sketchCatalog(largePipeline(4, '', seed));
        const order = topologicalOrder(pipeline);
        expect(order).toHaveLength(80);
        expect(
          pipeline.foreignKeys.filter((key) => order.indexOf(key.parent) > order.indexOf(key.child)),
        ).toEqual([]);
      }),
      { seed: 3, numRuns: 10 },
    );
  });

  test('holds across tables that were not asked for', () => {
    expect(topologicalOrder(catalog, ['my_ephys.__pair', 'lab.user'])).toEqual([
      'lab.user',
      'my_ephys.__pair',
    ]);
  });

  test("puts a part's outside parent before its master, and the part right after", () => {
    const merge = sketchCatalog([
      { id: 's.a', key: ['a_id'] },
      { id: 's.z', key: ['z_id'] },
      { id: 's.a__z', key: ['-> s.a', '-> s.z'] },
      { id: 's.a2', key: ['-> s.a'] },
    ]);
    expect(topologicalOrder(merge)).toEqual(['s.z', 's.a', 's.a__z', 's.a2']);
  });
});

describe('inheritance', () => {
  test('follows a renamed attribute up to its definition', () => {
    expect(originOf(catalog, { table: 'my_ephys.__pair', attribute: 'post' })).toEqual({
      table: 'my_ephys.__spike_sorting__unit',
      attribute: 'unit_id',
    });
  });

  test('stops below a reference outside the primary key, and ignores mere namesakes', () => {
    expect(heirsOf(catalog, { table: 'lab.user', attribute: 'user_id' })).toEqual([
      { table: 'colony.subject', attribute: 'owner' },
      { table: 'my_ephys.session', attribute: 'user_id' },
    ]);
    expect(heirsOf(catalog, { table: 'colony.subject', attribute: 'notes' })).toEqual([]);
  });
});
