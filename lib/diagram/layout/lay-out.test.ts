import { Graphviz } from '@hpcc-js/wasm-graphviz';
import { describe, expect, test } from 'vitest';
import { largePipeline } from '@/testing/large-pipeline';
import { sketchCatalog, smallLab } from '@/testing/sketch';
import { selectTables } from '../algebra/evaluate';
import { drawingOf, nodeToward } from '../drawing';
import { measureScene } from '../measure';
import { buildScene } from '../scene';
import { centreOf, contains, overlap, padded, pointsAlong } from './geometry';
import { layOut } from './lay-out';

const graphviz = await Graphviz.load();

function draw(catalog, show, direction, options = {}) {
  const scene = buildScene(catalog, selectTables(catalog, show), { stubs: true, ...options });
  const layout = layOut((source) => graphviz.layout(source, 'plain', 'dot'), measureScene(scene, direction));
  return drawingOf(scene, layout, direction);
}

function faultsOf({ nodes, edges, frames }) {
  const faults = [];
  const pairs = (items) => items.flatMap((a, index) => items.slice(index + 1).map((b) => [a, b]));
  for (const [a, b] of [...pairs(nodes), ...pairs(frames)]) {
    if (overlap(a.rect, b.rect)) faults.push(`${a.id} overlaps ${b.id}`);
  }
  for (const node of nodes) {
    const inside = frames.filter((frame) => overlap(frame.rect, node.rect)).map((frame) => frame.schema);
    if (inside.join() !== (node.kind === 'schema' ? '' : node.schema))
      faults.push(`${node.id} is in [${inside}]`);
  }
  for (const { id, from, to, curve } of edges) {
    const points = pointsAlong(curve);
    for (const node of nodes) {
      const end = node.id === from ? curve[0] : node.id === to ? curve.at(-1) : undefined;
      if (end && !contains(padded(node.rect, 1), end)) faults.push(`${id} misses ${node.id}`);
      if (!end && points.some((point) => contains(node.rect, point))) faults.push(`${id} crosses ${node.id}`);
    }
  }
  return faults;
}

const small = sketchCatalog(smallLab);
const withKey = (catalog, parent, child) => ({
  ...catalog,
  foreignKeys: [
    ...catalog.foreignKeys,
    { ...catalog.foreignKeys[0], renamed: false, name: 'extra', parent, child },
  ],
});

describe.each(['down', 'right'])('laid out %s', (direction) => {
  const axis = direction === 'down' ? 'y' : 'x';

  test.each([1, 2, 3])('nothing overlaps and edges go round nodes, in pipeline %i', (seed) => {
    const catalog = sketchCatalog(largePipeline(8, '', seed));
    expect(faultsOf(draw(catalog, 'session + surgery + behavior', direction))).toEqual([]);
    expect(faultsOf(draw(catalog, '', direction))).toEqual([]);
    expect(faultsOf(draw(catalog, '', direction, { isCollapsed: (schema) => schema.includes('s') }))).toEqual(
      [],
    );
    expect(faultsOf(draw(catalog, '', direction, { isCollapsed: (schema) => schema === 'colony' }))).toEqual(
      [],
    );
    expect(faultsOf(draw(catalog, '', direction, { isCollapsed: () => true }))).toEqual([]);
  });

  test('parents come before children', () => {
    const { edges } = draw(small, '', direction);
    expect(edges.filter(({ curve }) => curve[0][axis] >= curve.at(-1)[axis])).toEqual([]);
  });

  test('parallel edges are apart from end to end', () => {
    const [pre, post] = draw(small, 'Pair - 1', direction, { stubs: false }).edges;
    expect(overlap(pre.labelRect, post.labelRect)).toBe(false);
    expect(pre.curve[0]).not.toEqual(post.curve[0]);
    expect(pre.curve.at(-1)).not.toEqual(post.curve.at(-1));
  });

  test('a master shares its patch with its parts and no one else', () => {
    const { nodes, families } = draw(small, '', direction);
    const inside = nodes.filter((node) => contains(families[0], centreOf(node.rect)));
    expect(inside.map((node) => node.label)).toEqual(['SpikeSorting', 'Unit']);
  });

  test('cycles and references to the table itself are drawn', () => {
    const looped = withKey(withKey(small, 'colony.death', 'colony.death'), 'colony.session', 'lab.user');
    expect(faultsOf(draw(looped, '', direction))).toEqual([]);
    const large = sketchCatalog(largePipeline(6));
    expect(faultsOf(draw(withKey(large, large.foreignKeys.at(-1).child, 'lab.user'), '', direction))).toEqual(
      [],
    );
  });

  test('nothing is an empty picture', () => {
    expect(draw(small, 'lab - lab', direction)).toMatchObject({ nodes: [], width: 0, height: 0 });
  });

  test('arrow keys reach every node', () => {
    const { nodes } = draw(small, '', direction);
    const reached = new Set([nodes[0]]);
    for (const node of reached) {
      for (const heading of ['up', 'down', 'left', 'right'])
        reached.add(nodeToward(nodes, node, heading) ?? node);
    }
    expect(reached.size).toBe(nodes.length);
  });
});
