import { ancestors } from '@/lib/catalog/graph';
import type { Catalog, Table } from '@/lib/catalog/types';
import { climb, mostPaths } from './climb';
import { composeHops, crossesParts, isPrimary, reverseHops, stepOf, type Hop, type Path } from './path';

/** The paths on which one table is an ancestor of the other. */
export function linealPaths(catalog: Catalog, from: Table, to: Table): Path[] {
  const down = (climb(catalog, to).paths.get(from.id) ?? []).map((path): Path => ({
    ...path,
    relation: 'downstream',
    hops: reverseHops(path.hops),
  }));
  return [...(climb(catalog, from).paths.get(to.id) ?? []), ...down];
}

export function listsAllPaths(catalog: Catalog, from: Table, to: Table, sort: 'plain' | 'crossing'): boolean {
  return (
    !climb(catalog, from).incomplete[sort].has(to.id) && !climb(catalog, to).incomplete[sort].has(from.id)
  );
}

/** Where one table holds the other's key itself, what lies beyond a master's parts is a different question. */
export function preferDirect(paths: Path[]): Path[] {
  return paths.some((path) => path.hops.length === 1) ? paths.filter((path) => !crossesParts(path)) : paths;
}

function turnAt(up: Path, down: Path): Path[] {
  const [arrive, [leave, ...descent]] = [up.hops.at(-1), reverseHops(down.hops)];
  const across = arrive && leave && composeHops(arrive, leave);
  if (!across) return [];
  const hops: Hop[] = [...up.hops.slice(0, -1), { ...across, direction: 'across' }, ...descent];
  return [
    { relation: 'shared', hops, turns: [arrive.to], steps: [arrive.to.id, ...up.steps, '', ...down.steps] },
  ];
}

/** The paths up to each parent that the tables share, and down from it. */
export function sharedPaths(catalog: Catalog, from: Table, to: Table): Path[] {
  const other = climb(catalog, to).paths;
  return [...climb(catalog, from).paths].flatMap(([id, ups]) => {
    const downs = preferDirect(other.get(id) ?? []);
    return preferDirect(ups)
      .flatMap((up) => downs.flatMap((down) => turnAt(up, down)))
      .slice(0, mostPaths);
  });
}

function isAbove(catalog: Catalog, upper: Table, lower: Table): boolean {
  if (!climb(catalog, lower).paths.has(upper.id)) return false;
  // Through parts, each of two tables may be above the other.
  return !climb(catalog, upper).paths.has(lower.id) || ancestors(catalog, [lower.id]).has(upper.id);
}

/** Two tables that share a session also share its subject, but the session is what is meant. */
export function nearestShared(catalog: Catalog, paths: Path[]): Path[] {
  const turns = [...new Set(paths.flatMap((path) => path.turns))];
  const nearest = turns.filter((turn) => !turns.some((other) => isAbove(catalog, turn, other)));
  return nearest.length > 0
    ? paths.filter((path) => path.turns.some((turn) => nearest.includes(turn)))
    : paths;
}

/** As in DataJoint, a parent counts for less when it is in the primary key of neither table. */
export function preferIdentifying(catalog: Catalog, from: Table, to: Table, paths: Path[]): Path[] {
  const identifies = (turn: Table): boolean =>
    [from, to].some((table) => climb(catalog, table).paths.get(turn.id)?.some(isPrimary));
  const identifying = paths.filter((path) => path.turns.some(identifies));
  return identifying.length > 0 ? identifying : paths;
}

/** Parents that are in both primary keys are matched together, as DataJoint's `A & B` does. */
export function combineShared(paths: Path[]): Path[] {
  const first = paths[0]?.hops[0];
  const inBothKeys = (path: Path): boolean => isPrimary(path) && isPrimary({ hops: reverseHops(path.hops) });
  if (!first || paths.length < 2 || !paths.every(inBothKeys)) return paths;
  const all = paths.flatMap((path) => path.hops.flatMap((hop) => hop.pairs));
  const pairs = all.filter(
    (pair, at) => all.findIndex((p) => p.from === pair.from && p.to === pair.to) === at,
  );
  const isOneToOne = (['from', 'to'] as const).every(
    (side) => new Set(pairs.map((pair) => pair[side])).size === pairs.length,
  );
  const turns = paths.flatMap((path) => path.turns);
  if (!isOneToOne || new Set(turns).size < turns.length) return paths;
  const hop = { ...first, pairs };
  return [{ relation: 'shared', hops: [hop], turns, steps: [stepOf(hop)] }];
}
