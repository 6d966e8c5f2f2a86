import { contextOf } from '@/lib/auth/open';
import type { Context } from '@/lib/catalog/context';
import { getTable } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';

/** A cached catalog may lack a table that the cascade reaches, or an attribute that the copy for undo needs. */
export async function asDeclaredNow({ db }: Context, { schema, name }: Table): Promise<[Context, Table]> {
  const context = await contextOf(db, 0);
  return [context, getTable(context.catalog, schema, name)];
}
