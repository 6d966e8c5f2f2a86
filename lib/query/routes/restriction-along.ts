import { qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import type { RowKey } from '@/lib/values/types';
import { keyRestriction } from '../restriction/build';
import { printRelated } from '../restriction/print';
import type { Via } from '../restriction/tree';
import { allPaths, isOneRoute, likelyPaths, viaOf } from './choose';
import type { Path } from './path';

/** The text that selects the rows of `from` which these paths lead to one row of `to`. */
export function restrictionAlong(
  catalog: Catalog,
  from: Table,
  to: Table,
  key: RowKey,
  paths: Path[],
): string {
  const has = (via: Via): string => `has ${printRelated(qualifiedName(to), keyRestriction(key), via)}`;
  const signature = (some: Path[]): string => JSON.stringify(some.map((path) => path.steps).sort());
  const likely = likelyPaths(catalog, from, to);
  if (isOneRoute(likely) && signature(likely) === signature(paths)) return has([]);
  const all = allPaths(catalog, from, to);
  if (signature(all) === signature(paths)) return has('any');
  return [...new Set(paths.map((path) => has(viaOf(path, all))))].join(' or ');
}
