import { isHandEntered, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';

export type WriteKind = 'insert' | 'update' | 'delete';
export type WriteAccess = Record<WriteKind, boolean>;

/** What pipedeck.json turns off in a schema. */
export type WriteLimit = 'readOnly' | 'noDelete';

const grantNeeded = { insert: 'insert into', update: 'update', delete: 'delete from' } as const;

/** Why a write is not allowed, in words for the person who asked; null when it is. */
export function refusalOf(
  catalog: Catalog,
  table: Table,
  kind: WriteKind,
  limit?: WriteLimit,
): string | null {
  const name = qualifiedName(table);
  if (limit === 'readOnly') return `Writing to ${table.schema} is turned off in pipedeck.json.`;
  if (limit === 'noDelete' && kind === 'delete')
    return `Deleting from ${table.schema} is turned off in pipedeck.json.`;
  if (table.isView) return `${name} is a view, which is not written to.`;
  if (kind !== 'delete' && !isHandEntered(catalog, table)) {
    const { tier } = (table.master ? catalog.tables[table.master] : undefined) ?? table;
    return tier === 'imported' || tier === 'computed'
      ? `${name} is filled by populate, and is not written by hand.`
      : `${name} is not a manual or lookup table or a part of one, and is not written by hand.`;
  }
  if (!table.can[kind]) return `This account may not ${grantNeeded[kind]} ${name}.`;
  if (!table.transactional)
    return `${name} is kept in a storage engine that cannot roll a failed write back.`;
  return null;
}

export function accessOf(catalog: Catalog, table: Table, limit?: WriteLimit): WriteAccess {
  const allows = (kind: WriteKind) => refusalOf(catalog, table, kind, limit) === null;
  return { insert: allows('insert'), update: allows('update'), delete: allows('delete') };
}
