import { childKeys, parentKeys } from './lookup';
import type { Catalog, TableId } from './types';

/** An attribute under the name that it has in one table. */
export interface AttributeRef {
  table: TableId;
  attribute: string;
}

/** The attribute of a visible parent from which this one comes, if any. */
export function inheritedFrom(
  catalog: Catalog,
  { table, attribute }: AttributeRef,
): AttributeRef | undefined {
  for (const key of parentKeys(catalog, table)) {
    const pair = key.attributes.find(({ child }) => child === attribute);
    if (pair && key.parent in catalog.tables) return { table: key.parent, attribute: pair.parent };
  }
  return undefined;
}

/** Where an attribute is defined: as far up the foreign keys as the account can see. */
export function originOf(catalog: Catalog, start: AttributeRef): AttributeRef {
  const seen = new Set<string>();
  let origin = start;
  for (let next = inheritedFrom(catalog, origin); next; next = inheritedFrom(catalog, origin)) {
    if (seen.has(refKey(next))) return start;
    seen.add(refKey(next));
    origin = next;
  }
  return origin;
}

/** Every place that an attribute reaches through foreign keys, renamed or not, nearest first. */
export function heirsOf(catalog: Catalog, origin: AttributeRef): AttributeRef[] {
  const reached = new Map([[refKey(origin), origin]]);
  for (const { table, attribute } of reached.values()) {
    for (const key of childKeys(catalog, table)) {
      for (const pair of key.attributes) {
        const heir = { table: key.child, attribute: pair.child };
        if (pair.parent === attribute && !reached.has(refKey(heir))) reached.set(refKey(heir), heir);
      }
    }
  }
  return [...reached.values()].slice(1);
}

export function refKey({ table, attribute }: AttributeRef): string {
  return `${table}\0${attribute}`;
}
