import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { tableId } from '@/lib/catalog/lookup';
import { declareAwkward } from '@/testing/fixtures/awkward';
import { askDataJoint } from '@/testing/fixtures/datajoint-view';
import { declareElements, elementTargets } from '@/testing/fixtures/elements';
import { openLab, targets } from '@/testing/lab';
import { selectTables } from './algebra/evaluate';
import { tableText, wordText } from './algebra/names';
import { lineStyle } from './notation';
import { buildScene } from './scene';

const prepare = `
  import re
  schemas = [dj.Schema(name) for name in names]
  first = dj.Diagram(schemas[0], context={})
  whole = sum((dj.Diagram(schema, context={}) for schema in schemas[1:]), first)

  def plain(name):
      return ".".join(re.findall(r'[^\`"\\\\.]+', name))
`;

// Read from what DataJoint hands to Graphviz. Legacy DataJoint splits a renamed edge at a numbered node.
const askForPicture = `
  dot = whole.make_dot()
  def nodes_of(graph):
      return graph.get_nodes() + [node for inner in graph.get_subgraphs() for node in nodes_of(inner)]

  drawn = [(plain(edge.get_source()), plain(edge.get_destination()), edge) for edge in dot.get_edges()]
  parent_of_alias = {child: parent for parent, child, _ in drawn if child.isdigit()}
  result = dict(
      underlined=[plain(node.get_name()) for node in nodes_of(dot) if "<u>" in (node.get_label() or "")],
      edges=[
          dict(parent=parent_of_alias.get(parent, parent), child=child, renamed=str(edge.get("aliased")) == "True",
               style="dashed" if edge.get_style() == "dashed" else "thick" if edge.get_penwidth() == 2 else "thin")
          for parent, child, edge in drawn if not child.isdigit()],
  )
`;

// A diagram of one table reads all dependencies again, so each starts as a copy of the whole.
const askForSelections = `
  full_names = {plain(name): name for name in whole.nodes_to_show}
  def selection(start, steps):
      diagram = dj.Diagram(whole)
      diagram.nodes_to_show = {full_names[start]}
      return sorted(plain(name) for name in eval("diagram" + steps).nodes_to_show if not name.isdigit())
  result = [selection(*one) for one in cases]
`;

const steps = [' + 1', ' - 1', ' + 2', ' - 3', ' - 2 + 1', ' + 1 - 1'];

const pipelines = [
  ...targets.map((target) => ({ what: 'the awkward schemas', target, declare: declareAwkward })),
  // The Elements take seconds to declare, and their graph is the same on every server.
  ...elementTargets.slice(0, 1).map((target) => ({ what: 'the Elements', target, declare: declareElements })),
];

describe.each(pipelines)('$what on $target.name, against dj.Diagram', ({ target, declare }) => {
  let lab, catalog, names, declared;
  beforeAll(async () => {
    lab = await openLab(target);
    names = Object.values(await declare(lab));
    declared = (await askDataJoint(lab, names)).map(({ schema, name }) => tableId(schema, name));
    catalog = (await lab.context()).catalog;
    await lab.python(prepare, { names });
  });
  afterAll(() => lab.close());

  test('edges, their styles and underlined names', async () => {
    const theirs = await lab.python(askForPicture);
    const scene = buildScene(catalog, selectTables(catalog, names.map(wordText).join(' + ')));
    const text = ({ parent, child, style, renamed }) => `${parent} ${child} ${style} ${renamed}`;
    const ours = scene.edges.map(({ keys: [key], label }) =>
      text({ ...key, style: lineStyle(key), renamed: !!label }),
    );
    expect(new Set(theirs.edges.map(({ style }) => style))).toEqual(new Set(['thick', 'thin', 'dashed']));
    expect(ours.sort()).toEqual(theirs.edges.map(text).sort());

    const underlined = scene.nodes.filter((node) => node.underlined).map((node) => node.table.id);
    expect(new Set(underlined)).toEqual(new Set(theirs.underlined));
  });

  test('the tables selected by + N and - N', async () => {
    const cases = declared.flatMap((id) => steps.map((step) => [id, step]));
    const theirs = await lab.python(askForSelections, { cases });
    cases.forEach(([id, step], index) => {
      const text = tableText(catalog.tables[id]) + step;
      expect([...selectTables(catalog, text)].sort(), text).toEqual(theirs[index]);
    });
  });
});
