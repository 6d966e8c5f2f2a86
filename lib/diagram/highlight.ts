import { ancestors, descendants } from '@/lib/catalog/graph';
import type { Catalog, TableId } from '@/lib/catalog/types';
import type { Scene, SceneNode } from './scene';

/** The ids of the nodes and edges that a selected table comes from or leads to. */
export interface Highlight {
  nodes: ReadonlySet<string>;
  edges: ReadonlySet<string>;
}

/** A stub goes with the table that it hangs on. */
export function tablesOfNode(node: SceneNode): TableId[] {
  return node.kind === 'schema' ? node.tables.map((table) => table.id) : [node.table.id];
}

export function highlightOf(catalog: Catalog, scene: Scene, selected: TableId): Highlight {
  const above = ancestors(catalog, [selected]).add(selected);
  const below = descendants(catalog, [selected]).add(selected);
  const nodes = new Set(
    scene.nodes
      .filter((node) => tablesOfNode(node).some((id) => above.has(id) || below.has(id)))
      .map((node) => node.id),
  );
  // An edge from an ancestor straight to a descendant passes the table by, so it stays dark.
  const edges = scene.edges.filter((edge) =>
    edge.kind === 'stub'
      ? nodes.has(edge.id)
      : edge.keys.some((key) => above.has(key.child) || below.has(key.parent)),
  );
  return { nodes, edges: new Set(edges.map((edge) => edge.id)) };
}
