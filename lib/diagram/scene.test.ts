import { describe, expect, test } from 'vitest';
import { largePipeline } from '@/testing/large-pipeline';
import { sketchCatalog, smallLab } from '@/testing/sketch';
import { selectTables } from './algebra/evaluate';
import { highlightOf } from './highlight';
import { toMermaid } from './mermaid';
import { collapseRule, folded, withoutImplied } from './overview';
import { buildScene } from './scene';

const catalog = sketchCatalog(smallLab);
const sceneOf = (text, options = {}) => buildScene(catalog, selectTables(catalog, text), options);

describe('scene', () => {
  test('two renamed keys to one parent are two labelled edges', () => {
    expect(sceneOf('Pair - 1').edges.map((edge) => edge.label)).toEqual(['pre', 'post']);
  });

  test('a part goes by its own name only beside its master', () => {
    expect(sceneOf('SpikeSorting + 1').nodes.map((node) => node.label)).toEqual(['SpikeSorting', 'Unit']);
    expect(sceneOf('SpikeSorting.Unit').nodes.map((node) => node.label)).toEqual(['SpikeSorting.Unit']);
  });

  test('neighbours that are left out become stubs', () => {
    const stubs = sceneOf('colony.Session + Subject', { stubs: true }).nodes.filter(
      (node) => node.kind === 'stub',
    );
    expect(stubs.map((stub) => `${stub.table.className}: ${stub.label}`)).toEqual([
      'Session: + Rig',
      'Session: + 2 children',
      'Subject: + User',
      'Subject: + Death',
    ]);
  });

  test('a collapsed schema is one node with one edge to each neighbour', () => {
    const scene = sceneOf('', { isCollapsed: () => true });
    expect(scene.nodes.map((node) => node.id)).toEqual(['schema:colony', 'schema:lab', 'schema:my_ephys']);
    expect(scene.edges.map((edge) => `${edge.from} ${edge.to} ${edge.keys.length}`).sort()).toEqual([
      'schema:colony schema:my_ephys 2',
      'schema:lab schema:colony 2',
      'schema:lab schema:my_ephys 1',
    ]);
  });

  test('selecting lights the lineage, and no edge that passes the table by', () => {
    const scene = sceneOf('');
    const { nodes, edges } = highlightOf(catalog, scene, 'colony.session');
    expect(scene.nodes.filter((node) => !nodes.has(node.id)).map((node) => node.id)).toEqual([
      'table:colony.death',
    ]);
    expect(
      scene.edges.filter((edge) => !edges.has(edge.id)).map((edge) => `${edge.from} ${edge.to}`),
    ).toEqual(['table:colony.subject table:colony.death', 'table:lab.user table:my_ephys.session']);
  });
});

describe('overview', () => {
  const large = sketchCatalog(largePipeline(30));
  const all = selectTables(large, '');
  const none = { expand: [], collapse: [] };

  test('only a large pipeline starts collapsed', () => {
    expect(collapseRule(large, all, none)('ephys')).toBe(true);
    expect(collapseRule(large, selectTables(large, 'ephys + lab'), none)('ephys')).toBe(false);
  });

  test("a schema's own setting outranks the selection, and that outranks the rest", () => {
    expect(collapseRule(large, all, none, 'ephys')('ephys')).toBe(false);
    expect(collapseRule(large, all, folded(none, 'ephys', true), 'ephys')('ephys')).toBe(true);
    const rule = collapseRule(large, all, folded({ expand: ['*'], collapse: [] }, 'lab', true));
    expect([rule('lab'), rule('ephys')]).toEqual([true, false]);
  });

  test('implied links are counted, and drawn on request', () => {
    const [reduced, full] = [false, true].map((allLinks) =>
      buildScene(large, all, { isCollapsed: () => true, allLinks }),
    );
    expect(reduced.impliedLinks).toBeGreaterThan(10);
    expect(reduced.edges.length + reduced.impliedLinks).toBe(full.edges.length);
  });

  test('schemas in a cycle still reach all they did', () => {
    const links = ['ab', 'ba', 'ac', 'bc', 'cd', 'ad'].map(([from, to]) => ({ from, to }));
    expect(withoutImplied(links).map(({ from, to }) => from + to)).toEqual(['ab', 'ba', 'bc', 'cd']);
  });
});

describe('Mermaid', () => {
  test('keeps tiers, underlines, line styles and renames', () => {
    expect(
      toMermaid(sceneOf('Death - 2', { stubs: true }), 'right')
        .split('\n')
        .slice(0, 10),
    ).toEqual([
      'flowchart LR',
      '  subgraph s0["colony"]',
      '    n0["Death"]:::manual',
      '    n1["<u>Subject</u>"]:::manual',
      '  end',
      '  subgraph s1["lab"]',
      '    n2["<u>User</u>"]:::manual',
      '  end',
      '  n1 === n0',
      '  n2 -.-|"owner=user_id, nullable"| n1',
    ]);
  });

  test('a name stays text', () => {
    const odd = sketchCatalog([{ id: 's."]<b>_x_', key: [] }]);
    expect(toMermaid(buildScene(odd, selectTables(odd, '')), 'down')).toContain(
      '{{"#34;#93;#60;b#62;#95;x#95;"}}',
    );
  });
});
