import { childKeys, parentKeys } from './lookup';
import type { Catalog, TableId } from './types';

/** Each parent once, leaving out those that the account cannot see. */
export function parentsOf(catalog: Catalog, id: TableId): TableId[] {
  const parents = new Set(parentKeys(catalog, id).map((key) => key.parent));
  return [...parents].filter((parent) => parent in catalog.tables);
}

export function childrenOf(catalog: Catalog, id: TableId): TableId[] {
  const children = new Set(childKeys(catalog, id).map((key) => key.child));
  return [...children].filter((child) => child in catalog.tables);
}

function walk(ids: Iterable<TableId>, levels: number, step: (id: TableId) => TableId[]): Set<TableId> {
  const reached = new Set<TableId>();
  let frontier = [...ids];
  for (let level = 0; level < levels && frontier.length > 0; level++) {
    const next: TableId[] = [];
    for (const id of frontier.flatMap(step)) {
      if (!reached.has(id)) next.push(id);
      reached.add(id);
    }
    frontier = next;
  }
  return reached;
}

/** Nearest first. One of `ids` is included only if it is itself an ancestor of one of them. */
export function ancestors(catalog: Catalog, ids: Iterable<TableId>, levels = Infinity): Set<TableId> {
  return walk(ids, levels, (id) => parentsOf(catalog, id));
}

/** Nearest first. One of `ids` is included only if it is itself a descendant of one of them. */
export function descendants(catalog: Catalog, ids: Iterable<TableId>, levels = Infinity): Set<TableId> {
  return walk(ids, levels, (id) => childrenOf(catalog, id));
}

/**
 * Parents before children, also where the tables between two of them are not among `ids`. As in DataJoint, a
 * part's outside parents come before its master, and parts follow their master at once wherever they can.
 * Tables made without DataJoint may form a cycle: each is still listed once.
 */
export function topologicalOrder(
  catalog: Catalog,
  ids: Iterable<TableId> = Object.keys(catalog.tables),
): TableId[] {
  const wanted = new Set([...ids].filter((id) => id in catalog.tables));
  const partsOf = (id: TableId): TableId[] => catalog.tables[id]?.parts ?? [];

  const preferred = postOrder(wanted, (id) => {
    const master = catalog.tables[id]?.master;
    const family = [id, ...partsOf(id)];
    const outside = family.flatMap((member) => parentsOf(catalog, member));
    const masters = outside.map((parent) => catalog.tables[parent]?.master ?? parent);
    return master ? [master] : masters;
  }).flatMap((id) => (catalog.tables[id]?.master ? [] : [id, ...partsOf(id)]));

  // A part may depend on a descendant of its own master, so the foreign keys have the last word.
  return postOrder([...preferred, ...wanted], (id) => parentsOf(catalog, id)).filter((id) => wanted.has(id));
}

/** Depth first, on a stack of its own, since a chain may be thousands of tables long. */
function postOrder(starts: Iterable<TableId>, before: (id: TableId) => TableId[]): TableId[] {
  const order: TableId[] = [];
  const seen = new Set<TableId>();
  const stack: { id: TableId; waiting: TableId[] }[] = [];
  const enter = (id: TableId): void => {
    if (seen.has(id)) return;
    seen.add(id);
    stack.push({ id, waiting: before(id).reverse() });
  };
  for (const start of starts) {
    enter(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.waiting.pop();
      if (next !== undefined) enter(next);
      else {
        order.push(top.id);
        stack.pop();
      }
    }
  }
  return order;
}
