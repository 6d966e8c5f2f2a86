import type { Catalog, Table } from '@/lib/catalog/types';
import { keyRestriction } from './restriction/build';
import { likelyPaths } from './routes/choose';
import { crossesParts, isPrimary, reverseHops, type Path } from './routes/path';
import { climb } from './routes/climb';
import { restrictionAlong } from './routes/restriction-along';
import type { ContextRow } from './types';

const isByPrimaryKey = (path: Path): boolean =>
  isPrimary(path) || isPrimary({ hops: reverseHops(path.hops) });

/**
 * What restricts a table to the context row, or null where the row has no bearing on it. Nobody is there to
 * choose a route, so all of the most direct sort are taken: by primary key, else without parts, else any.
 */
export function contextRestriction(catalog: Catalog, table: Table, context: ContextRow): string | null {
  const source = Object.hasOwn(catalog.tables, context.table) ? catalog.tables[context.table] : undefined;
  if (!source || source.primaryKey.length === 0) return null;
  if (source.id === table.id) return keyRestriction(context.key);
  // With a subject as context, the cages of its room or the protocols of its owner are not about it.
  const isAbout = (path: Path): boolean =>
    path.turns.every((turn) => climb(catalog, source).paths.get(turn.id)?.some(isPrimary));
  const paths = likelyPaths(catalog, table, source).filter(isAbout);
  const chosen = [paths.filter(isByPrimaryKey), paths.filter((path) => !crossesParts(path)), paths].find(
    (some) => some.length > 0,
  );
  return chosen ? restrictionAlong(catalog, table, source, context.key, chosen) : null;
}
