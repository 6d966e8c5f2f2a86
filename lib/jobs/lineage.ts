import { childKeys, parentKeys } from '@/lib/catalog/lookup';
import type { Catalog, Table, TableId } from '@/lib/catalog/types';

/** The first table's key attributes, to what they are called in another. Those that do not reach it are left out. */
export type Renaming = Record<string, string>;

type Direction = 'upstream' | 'downstream';

/** Renamed references can double the routes at every step. */
const maxRoutes = 16;

interface Hop {
  to: TableId;
  pairs: [from: string, to: string][];
}

/** `make` fills a master together with its parts, so the master needs whatever its parts refer to. */
function hops(catalog: Catalog, table: Table, direction: Direction): Hop[] {
  if (direction === 'upstream') {
    return [table.id, ...table.parts]
      .flatMap((id) => parentKeys(catalog, id))
      .filter((key) => key.parent !== table.id && !table.parts.includes(key.parent))
      .map((key) => ({ to: key.parent, pairs: key.attributes.map((pair) => [pair.child, pair.parent]) }));
  }
  const children = childKeys(catalog, table.id).map((key): Hop => ({
    to: key.child,
    pairs: key.attributes.map((pair) => [pair.parent, pair.child]),
  }));
  const master = table.master && catalog.tables[table.master];
  return master
    ? [...children, { to: master.id, pairs: master.primaryKey.map((name) => [name, name]) }]
    : children;
}

const covers = (one: Renaming, other: Renaming): boolean =>
  Object.entries(other).every(([name, as]) => one[name] === as);

/** Every table above or below `start`, with each distinct way in which the key of `start` reaches it. */
export function lineage(catalog: Catalog, start: Table, direction: Direction): Map<TableId, Renaming[]> {
  const reached = new Map<TableId, Renaming[]>();
  const queue: [Table, Renaming][] = [
    [start, Object.fromEntries(start.primaryKey.map((name) => [name, name]))],
  ];
  for (const [table, renaming] of queue) {
    for (const { to, pairs } of hops(catalog, table, direction)) {
      const next = catalog.tables[to];
      const known = reached.get(to) ?? [];
      if (!next || next === start || known.length >= maxRoutes) continue;
      const carried = Object.fromEntries(
        Object.entries(renaming).flatMap(([name, as]) =>
          pairs.filter(([from]) => from === as).map(([, there]) => [name, there]),
        ),
      ) as Renaming;
      if (known.some((other) => covers(other, carried) && covers(carried, other))) continue;
      reached.set(to, [...known, carried]);
      queue.push([next, carried]);
    }
  }
  if (direction === 'upstream') return reached;
  // Below, a route that loses part of the key says nothing that a fuller one does not.
  const fullest = (all: Renaming[]) =>
    all.filter((one) => !all.some((other) => other !== one && covers(other, one)));
  return new Map([...reached].map(([id, all]) => [id, fullest(all)]));
}
