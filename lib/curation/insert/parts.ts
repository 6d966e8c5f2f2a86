import { parentKeys } from '@/lib/catalog/lookup';
import type { Catalog, ForeignKey, Table } from '@/lib/catalog/types';

/** The attributes in which a part holds its master's key, by `-> master` or else through a sister part. */
export function masterPairs(
  catalog: Catalog,
  part: Table,
  visited: readonly Table[] = [],
): ForeignKey['attributes'] {
  const keys = parentKeys(catalog, part.id);
  // A part may refer to its master again, under other names.
  const toMaster = keys.filter(({ parent }) => parent === part.master);
  const direct = toMaster.find(({ renamed }) => !renamed) ?? toMaster[0];
  if (direct) return direct.attributes;
  for (const key of keys) {
    const sister = catalog.tables[key.parent];
    if (!sister || sister.master !== part.master || visited.includes(sister)) continue;
    const pairs = masterPairs(catalog, sister, [...visited, part]).flatMap(({ child, parent }) =>
      key.attributes.filter((pair) => pair.parent === child).map((pair) => ({ child: pair.child, parent })),
    );
    if (pairs.length > 0) return pairs;
  }
  return [];
}

/** The parts that the account can see, each after those it refers to. */
export function partsInOrder(catalog: Catalog, master: Table): Table[] {
  const ordered = new Set<Table>();
  const visiting = new Set<string>();
  const visit = (id: string): void => {
    const part = catalog.tables[id];
    if (!part || !master.parts.includes(id) || visiting.has(id)) return;
    visiting.add(id);
    for (const { parent } of parentKeys(catalog, id)) visit(parent);
    ordered.add(part);
  };
  master.parts.forEach(visit);
  return [...ordered];
}

/** `Trial` for `Session.Trial` */
export function partName(part: Table): string {
  return part.className.slice(part.className.lastIndexOf('.') + 1);
}

/** What a request may call a part. */
export function namesOfPart(part: Table): string[] {
  return [...new Set([partName(part), part.className, part.name])];
}
