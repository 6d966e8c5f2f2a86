import { parentKeys, tableId } from '@/lib/catalog/lookup';
import { readTableName } from '@/lib/catalog/names';
import type { Catalog, ForeignKey, Table, TableId } from '@/lib/catalog/types';

/** How a row of a part finds the row of its master. */
export interface MasterLink {
  /** May be hidden from the account. */
  master: TableId;
  /** The part's foreign key that leads there, directly or through a sister part. */
  through: ForeignKey;
  attributes: { child: string; parent: string }[];
}

/** Null for a table that is no part, or whose rows belong to no master row. */
export function masterLink(catalog: Catalog, part: Table, visited: TableId[] = []): MasterLink | null {
  const { masterName } = readTableName(part.name);
  if (part.tier !== 'part' || masterName === null || visited.includes(part.id)) return null;
  const master = tableId(part.schema, masterName);
  // A part may also refer to other rows of its master's table; `-> master` is in its key and not renamed.
  const rank = (key: ForeignKey): number =>
    4 * Number(!key.primary) + 2 * Number(key.renamed) + Number(key.parent !== master);
  for (const through of parentKeys(catalog, part.id).toSorted((a, b) => rank(a) - rank(b))) {
    if (through.parent === master) return { master, through, attributes: through.attributes };
    const sister = catalog.tables[through.parent];
    const onward = sister?.master === master ? masterLink(catalog, sister, [...visited, part.id]) : null;
    const attributes = onward?.attributes.flatMap(({ child, parent }) =>
      through.attributes
        .filter((pair) => pair.parent === child)
        .map((pair) => ({ child: pair.child, parent })),
    );
    if (attributes && attributes.length === onward?.attributes.length) return { master, through, attributes };
  }
  return null;
}
