import { contextOf } from '@/lib/auth/open';
import type { Context } from '@/lib/catalog/context';
import { findTable, getTable } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import type { Db } from '@/lib/db/types';

/** A table that the cached catalog lacks may have been declared a moment ago, so look again before saying no. */
export async function contextWithTable(
  db: Db,
  schema: string,
  name: string,
): Promise<{ context: Context; table: Table }> {
  let context = await contextOf(db);
  if (!findTable(context.catalog, schema, name)) context = await contextOf(db, 0);
  return { context, table: getTable(context.catalog, schema, name) };
}
