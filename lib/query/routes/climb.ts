import { ancestors } from '@/lib/catalog/graph';
import { parentKeys } from '@/lib/catalog/lookup';
import type { Catalog, ForeignKey, Table, TableId } from '@/lib/catalog/types';
import { composeHops, crossesParts, reverseHops, stepOf, type Hop, type Path } from './path';

/** Of each sort, with and without parts. Diamonds of secondary keys multiply paths without bound. */
export const mostPaths = 48;

export interface Climb {
  /** Nearest first; those that cross no part before those that do. */
  paths: Map<TableId, Path[]>;
  /** Tables to which there are more paths than are listed. */
  incomplete: { plain: Set<TableId>; crossing: Set<TableId> };
}

interface Walk {
  at: Table;
  hops: Hop[];
  /** The hops as they would be if no key were nullable. */
  loose: Hop[];
  visited: TableId[];
}

const climbs = new WeakMap<Catalog, Map<TableId, Climb>>();

/** Every distinct way from a table up to each ancestor, also from a master on through its parts. */
export function climb(catalog: Catalog, table: Table): Climb {
  const known = climbs.get(catalog) ?? new Map<TableId, Climb>();
  climbs.set(catalog, known);
  // The catalog's own table, since the caller's may have added columns.
  const found = known.get(table.id) ?? search(catalog, catalog.tables[table.id] ?? table);
  known.set(table.id, found);
  return found;
}

function hopOf(from: Table, to: Table, key: ForeignKey): Hop {
  const pairs = key.attributes.map(({ child, parent }) => ({ from: child, to: parent }));
  return { from, to, direction: 'up', pairs, present: { from: [], to: [] }, throughPart: false };
}

/** A part refers to its master directly, or by way of another part. */
function hopToMaster(catalog: Catalog, part: Table, master: Table, seen: TableId[] = []): Hop | undefined {
  const keys = parentKeys(catalog, part.id).toSorted((a, b) => Number(a.renamed) - Number(b.renamed));
  const direct = keys.find((key) => key.parent === master.id);
  if (direct) return hopOf(part, master, direct);
  for (const key of keys) {
    const sibling = catalog.tables[key.parent];
    if (sibling?.master !== master.id || seen.includes(sibling.id)) continue;
    const onward = hopToMaster(catalog, sibling, master, [...seen, part.id]);
    const hop = onward && composeHops(hopOf(part, sibling, key), onward);
    if (hop) return hop;
  }
  return undefined;
}

/** Appends an upward hop, and leaves out every table that the foreign keys guarantee. */
function shortened(hops: Hop[], hop: Hop, loosely: boolean): Hop[] {
  const last = hops.at(-1);
  const canSkip = last?.direction === 'up' && (loosely || hop.present.from.length === 0);
  const composed = canSkip ? composeHops(last, hop) : undefined;
  return composed ? shortened(hops.slice(0, -1), composed, loosely) : [...hops, hop];
}

/** A part leads back to its master's own ancestors, which the master reaches whether or not it has parts. */
function isDetour(catalog: Catalog, loose: Hop[]): boolean {
  const [intoPart, out] = loose.slice(-2);
  if (!intoPart?.throughPart || !out || !composeHops(intoPart, out)) return false;
  return ancestors(catalog, [intoPart.from.id]).has(out.to.id);
}

function stepsUp(catalog: Catalog, walk: Walk): Walk[] {
  return parentKeys(catalog, walk.at.id).flatMap((key) => {
    const parent = catalog.tables[key.parent];
    if (!parent || walk.visited.includes(parent.id)) return [];
    const hop = hopOf(walk.at, parent, key);
    const loose = shortened(walk.loose, hop, true);
    if (isDetour(catalog, loose)) return [];
    return {
      at: parent,
      hops: shortened(walk.hops, hop, false),
      loose,
      visited: [...walk.visited, parent.id],
    };
  });
}

function stepsThroughParts(catalog: Catalog, walk: Walk): Walk[] {
  return walk.at.parts.flatMap((id) => {
    const part = catalog.tables[id];
    const toMaster = part && !walk.visited.includes(id) && hopToMaster(catalog, part, walk.at);
    if (!toMaster) return [];
    const down = reverseHops([{ ...toMaster, throughPart: true }]);
    const visited = [...walk.visited, id];
    const inPart = { at: part, hops: [...walk.hops, ...down], loose: [...walk.loose, ...down], visited };
    return stepsUp(catalog, inPart).filter(({ at }) => at.master !== walk.at.id);
  });
}

function search(catalog: Catalog, start: Table): Climb {
  const { paths, incomplete }: Climb = {
    paths: new Map(),
    incomplete: { plain: new Set(), crossing: new Set() },
  };
  const seen = new Set<string>();

  const record = (walk: Walk): boolean => {
    const signature = JSON.stringify(walk.hops.map((hop) => [stepOf(hop), hop.present.from]));
    if (seen.has(signature)) return false;
    seen.add(signature);
    const known = paths.get(walk.at.id) ?? [];
    const crossing = crossesParts(walk);
    if (known.filter((path) => crossesParts(path) === crossing).length >= mostPaths) {
      incomplete[crossing ? 'crossing' : 'plain'].add(walk.at.id);
      return false;
    }
    known.push({ relation: 'upstream', hops: walk.hops, turns: [], steps: walk.loose.map(stepOf) });
    paths.set(walk.at.id, known);
    return true;
  };

  // Both lists grow as they are walked.
  const plain: Walk[] = [{ at: start, hops: [], loose: [], visited: [start.id] }];
  for (const walk of plain) plain.push(...stepsUp(catalog, walk).filter(record));
  const crossing = plain.flatMap((walk) => stepsThroughParts(catalog, walk)).filter(record);
  for (const walk of crossing)
    crossing.push(...[...stepsUp(catalog, walk), ...stepsThroughParts(catalog, walk)].filter(record));

  for (const ids of Object.values(incomplete)) for (const id of ancestors(catalog, ids)) ids.add(id);
  for (const [id, found] of paths) paths.set(id, withoutNarrower(found));
  return { paths, incomplete };
}

/** A path that only adds a nullable key to another gives no row that the other does not. */
function withoutNarrower(paths: Path[]): Path[] {
  const isUnconditional = (path: Path): boolean => path.hops.every((hop) => hop.present.from.length === 0);
  const settled = new Set(paths.filter(isUnconditional).map((path) => path.steps.join()));
  return paths.filter((path) => isUnconditional(path) || !settled.has(path.steps.join()));
}
