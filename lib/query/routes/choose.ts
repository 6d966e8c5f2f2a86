import { qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';
import { printVia } from '../restriction/print';
import type { Via } from '../restriction/tree';
import type { RouteChoice } from '../types';
import { climb } from './climb';
import {
  combineShared,
  linealPaths,
  listsAllPaths,
  nearestShared,
  preferDirect,
  preferIdentifying,
  sharedPaths,
} from './find';
import { describePath, marksOf } from './marks';
import { areAlternatives, type Path } from './path';

const mostRoutesNamed = 6;
const samePath: Path = { relation: 'same', hops: [], turns: [], steps: [] };

export const isOneRoute = (paths: Path[]): boolean =>
  paths.length > 0 && paths.every((one) => paths.every((other) => areAlternatives(one, other)));

/** Every path that a person is offered. */
export function allPaths(catalog: Catalog, from: Table, to: Table): Path[] {
  if (from.id === to.id) return [samePath];
  const lineal = linealPaths(catalog, from, to);
  return lineal.length > 0 ? lineal : nearestShared(catalog, sharedPaths(catalog, from, to));
}

/** The paths that may be meant when none is named. */
export function likelyPaths(catalog: Catalog, from: Table, to: Table): Path[] {
  const paths = allPaths(catalog, from, to);
  if (paths[0]?.relation !== 'shared') return preferDirect(paths);
  return combineShared(preferIdentifying(catalog, from, to, paths));
}

function marked(paths: Path[], via: string[]): Path[] {
  return paths.filter((path) => {
    const marks = marksOf(path);
    return via.every((mark) => marks.includes(mark));
  });
}

/** A path whose every mark is also on the others has no way to be named but this. */
function narrowed(paths: Path[]): Path[] {
  if (isOneRoute(paths)) return paths;
  const least = paths.filter((path) => marked(paths, marksOf(path)).length === paths.length);
  return least.length > 0 ? least : paths;
}

function namedPaths(catalog: Catalog, from: Table, to: Table, via: string[]): Path[] {
  const offered = marked(allPaths(catalog, from, to), via);
  return narrowed(
    offered.length > 0 ? offered : nearestShared(catalog, marked(sharedPaths(catalog, from, to), via)),
  );
}

/** The fewest marks that tell a path from the other paths. */
export function viaOf(path: Path, paths: Path[]): string[] {
  const marks = marksOf(path);
  const via: string[] = [];
  let rivals = paths.filter((other) => other.steps.join() !== path.steps.join()).map(marksOf);
  for (;;) {
    const remaining = marks.map((mark) => rivals.filter((rival) => rival.includes(mark)));
    const fewest = Math.min(...remaining.map(({ length }) => length));
    if (via.length > 0 && fewest >= rivals.length) return via;
    const best = remaining.findIndex(({ length }) => length === fewest);
    if (best === -1) return via;
    via.push(marks[best] ?? '');
    rivals = remaining[best] ?? [];
  }
}

/** `ambiguous` is true when one of the choices must be made. No choices means that the tables are unrelated. */
export function routeChoices(
  catalog: Catalog,
  from: Table,
  to: Table,
): { ambiguous: boolean; choices: RouteChoice[] } {
  const paths = allPaths(catalog, from, to);
  const distinct = [...new Map(paths.map((path) => [path.steps.join(), path])).values()];
  return {
    ambiguous: paths.length > 0 && !isOneRoute(likelyPaths(catalog, from, to)),
    choices: distinct.map((path) => ({ via: viaOf(path, paths), description: describePath(path) })),
  };
}

/** The paths of the one route that `via` leaves, or an error that names the routes to choose from. */
export function choosePaths(catalog: Catalog, from: Table, to: Table, via: Via): Path[] {
  const between = `from ${from.className} to ${qualifiedName(to)}`;
  const all = allPaths(catalog, from, to);
  if (all.length === 0) {
    const why = 'Attributes that only share a name are never matched.';
    throw new AppError('bad_restriction', `No foreign keys lead ${between}. ${why}`);
  }
  if (via === 'any') {
    if (listsAllPaths(catalog, from, to, 'plain') && listsAllPaths(catalog, from, to, 'crossing')) return all;
    throw new AppError(
      'too_large',
      `Too many routes lead ${between} to follow them all. Name one with "via".`,
    );
  }
  const paths = via.length === 0 ? likelyPaths(catalog, from, to) : namedPaths(catalog, from, to, via);
  if (isOneRoute(paths)) return paths;

  const { choices } = routeChoices(catalog, from, to);
  const named = choices
    .slice(0, mostRoutesNamed)
    .map((choice) => `"${printVia(choice.via)}" for ${choice.description}`);
  if (choices.length > mostRoutesNamed) named.push(`one of ${choices.length - mostRoutesNamed} more`);
  const [code, problem] =
    paths.length === 0
      ? (['bad_restriction', `No route ${between} goes ${printVia(via)}`] as const)
      : (['ambiguous', `Several routes lead ${between}, and may give different rows`] as const);
  throw new AppError(code, `${problem}. Write ${named.join('; ')}; or "via any".`, {
    table: qualifiedName(to),
    routes: choices,
  });
}

export interface Relative {
  table: Table;
  relation: 'upstream' | 'downstream' | 'shared';
}

/** The tables that `has` can reach: ancestors, nearest first, then descendants, then the rest. */
export function relatedTables(catalog: Catalog, table: Table): Relative[] {
  const above = climb(catalog, table).paths;
  const groups: Record<Relative['relation'], Table[]> = { upstream: [], downstream: [], shared: [] };
  groups.upstream = [...above.keys()].flatMap((id) => catalog.tables[id] ?? []);
  for (const other of Object.values(catalog.tables)) {
    if (other.id === table.id || above.has(other.id)) continue;
    const { paths } = climb(catalog, other);
    if (paths.has(table.id)) groups.downstream.push(other);
    else if ([...paths.keys()].some((id) => above.has(id))) groups.shared.push(other);
  }
  return (['upstream', 'downstream', 'shared'] as const).flatMap((relation) =>
    groups[relation].filter((other) => other.can.select).map((other) => ({ table: other, relation })),
  );
}

/** Leads to one row at most: upwards, and down only into a part that has no key attribute of its own. */
export function leadsToOneRow(path: Path): boolean {
  return path.hops.every(
    ({ direction, to, pairs }) =>
      direction === 'up' ||
      (to.primaryKey.length > 0 && to.primaryKey.every((name) => pairs.some((pair) => pair.to === name))),
  );
}

/** The ancestors whose attributes can be added as columns. */
export function joinableTables(catalog: Catalog, table: Table): Table[] {
  return [...climb(catalog, table).paths].flatMap(([id, paths]) => {
    const other = catalog.tables[id];
    return other?.can.select && paths.some(leadsToOneRow) ? other : [];
  });
}
