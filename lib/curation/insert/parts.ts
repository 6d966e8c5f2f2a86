import { parentKeys } from '@/lib/catalog/lookup';
import type { Catalog, ForeignKey, Table } from '@/lib/catalog/types';

/** A part's `-> master`. It may refer to its master more than once, under other names. */
export function masterKey(catalog: Catalog, part: Table): ForeignKey | undefined {
  const toMaster = parentKeys(catalog, part.id).filter(({ parent }) => parent === part.master);
  return toMaster.find(({ renamed }) => !renamed) ?? toMaster[0];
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
