import type { Context } from '@/lib/catalog/context';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { getConfig } from '@/lib/config/config';
import { AppError } from '@/lib/errors';
import { accessOf, refusalOf, type WriteAccess, type WriteKind, type WriteLimit } from './write-access';

// Case is ignored, as some servers ignore it in names: better to protect too much than too little.
function matches(pattern: string, schema: string): boolean {
  const parts = pattern.split('*').map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`, 'is').test(schema);
}

export function writeLimit(schema: string): WriteLimit | undefined {
  const { curation } = getConfig();
  return (['readOnly', 'noDelete'] as const).find((limit) =>
    curation[limit].some((pattern) => matches(pattern, schema)),
  );
}

/** The limits on the schemas that an account can see. */
export function writeLimits(catalog: Catalog): Record<string, WriteLimit> {
  return Object.fromEntries(
    catalog.schemas.flatMap(({ name }) => {
      const limit = writeLimit(name);
      return limit ? [[name, limit]] : [];
    }),
  );
}

/** What grants, the table's tier and pipedeck.json allow together. */
export function writeAccess(context: Context, table: Table): WriteAccess {
  return accessOf(context.catalog, table, writeLimit(table.schema));
}

export function writeRefusal(context: Context, table: Table, kind: WriteKind): string | null {
  return refusalOf(context.catalog, table, kind, writeLimit(table.schema));
}

export function assertMayWrite(context: Context, table: Table, kind: WriteKind): void {
  const refusal = writeRefusal(context, table, kind);
  if (refusal) throw new AppError('forbidden', refusal);
}

/** Undo puts back whatever was kept, of any tier, but only for an account that could have read and entered it. */
export function restoreRefusal(table: Table): string | null {
  if (writeLimit(table.schema) === 'readOnly')
    return `Writing to ${table.schema} is turned off in pipedeck.json.`;
  return table.can.select && table.can.insert
    ? null
    : `This account may not insert into ${qualifiedName(table)}.`;
}
