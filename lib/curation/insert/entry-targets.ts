import { childKeys, isHandEntered } from '@/lib/catalog/lookup';
import type { Catalog, ForeignKey, Table } from '@/lib/catalog/types';

export interface EntryTarget {
  table: Table;
  foreignKey: ForeignKey;
}

/** The tables that can be filled with one row for each row of `parent`: its key, or a number, tells those apart. */
export function entryTargets(catalog: Catalog, parent: Table): EntryTarget[] {
  return childKeys(catalog, parent.id).flatMap((foreignKey) => {
    const table = catalog.tables[foreignKey.child];
    if (!table || !isHandEntered(catalog, table)) return [];
    const isNumbered = table.attributes.some(({ inKey, autoIncrement }) => inKey && autoIncrement);
    return foreignKey.primary || isNumbered ? [{ table, foreignKey }] : [];
  });
}
