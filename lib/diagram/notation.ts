import { parentKeys } from '@/lib/catalog/lookup';
import type { Catalog, ForeignKey, Table } from '@/lib/catalog/types';

export type LineStyle = 'thick' | 'thin' | 'dashed';

export function lineStyle(key: ForeignKey): LineStyle {
  if (!key.primary) return 'dashed';
  return key.multi ? 'thin' : 'thick';
}

/** DataJoint underlines a table whose primary key has an attribute that no parent supplies. */
export function isUnderlined(catalog: Catalog, table: Table): boolean {
  const inherited = new Set(
    parentKeys(catalog, table.id).flatMap((key) =>
      key.primary ? key.attributes.map(({ child }) => child) : [],
    ),
  );
  const hiddenKey = table.hiddenAttributes.some((attribute) => attribute.inKey);
  return hiddenKey || table.primaryKey.some((name) => !inherited.has(name));
}

export function renamedAttributes(key: ForeignKey): ForeignKey['attributes'] {
  return key.attributes.filter(({ child, parent }) => child !== parent);
}

/** What a foreign key means, for someone who does not know the notation yet. */
export function referenceInWords(key: ForeignKey, parent: string, child: string): string {
  const atMostOne = !key.multi || key.unique;
  const count = `Each ${parent} has ${atMostOne ? `at most one ${child}` : `any number of ${child} rows`}.`;
  if (key.primary) return `${count} It is ${key.multi ? 'part' : 'all'} of the primary key of ${child}.`;
  return `${count} The reference is outside the primary key${key.nullable ? ' and may be empty' : ''}.`;
}
