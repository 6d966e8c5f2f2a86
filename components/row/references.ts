import { parentKeys } from '@/lib/catalog/lookup';
import type { Catalog, ForeignKey, Table } from '@/lib/catalog/types';
import { isBlobDescription, type Row, type RowKey } from '@/lib/values/types';

/** The table upstream that an attribute's value names a row of, and the attributes that make up that row's key. */
export interface Reference {
  parent: Table;
  pairs: ForeignKey['attributes'];
}

export type References = Record<string, Reference>;

function referenceOf(catalog: Catalog, table: Table, name: string, passed: Table[]): Reference | undefined {
  const candidates = parentKeys(catalog, table.id).flatMap(({ parent: id, attributes: pairs }) => {
    const parent = catalog.tables[id];
    const isByKey =
      parent?.primaryKey.length === pairs.length &&
      pairs.every((pair) => parent.primaryKey.includes(pair.parent));
    return parent?.can.select && isByKey && pairs.some(({ child }) => child === name)
      ? [{ parent, pairs }]
      : [];
  });
  const own = candidates.find(({ pairs }) => pairs.at(-1)?.child === name);
  const [first] = candidates;
  if (own || !first || passed.includes(first.parent)) return own ?? first;

  // The subject_id of a recording comes by way of its session, but names a subject.
  const nameAbove = first.pairs.find(({ child }) => child === name)?.parent ?? name;
  const above = referenceOf(catalog, first.parent, nameAbove, [...passed, table]);
  const pairs = above?.pairs.flatMap(({ child, parent }) => {
    const below = first.pairs.find((pair) => pair.parent === child);
    return below ? [{ child: below.child, parent }] : [];
  });
  return above && pairs?.length === above.pairs.length ? { parent: above.parent, pairs } : first;
}

export function referencesOf(catalog: Catalog, table: Table): References {
  return Object.fromEntries(
    table.attributes.flatMap(({ name }) => {
      const reference = referenceOf(catalog, table, name, []);
      return reference ? [[name, reference]] : [];
    }),
  );
}

/** The row that an attribute refers to; null if it refers to none, as when part of the foreign key is NULL. */
export function referredRow(
  references: References,
  name: string,
  row: Row,
): { table: Table; key: RowKey } | null {
  const reference = Object.hasOwn(references, name) ? references[name] : undefined;
  if (!reference) return null;
  const key: RowKey = {};
  for (const { child, parent } of reference.pairs) {
    const value = row[child] ?? null;
    if (value === null || isBlobDescription(value)) return null;
    key[parent] = value;
  }
  return { table: reference.parent, key };
}
