import { findTable, getQualifiedTable, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { AppError, isAppError } from '@/lib/errors';

/** `schema.Class`, or a class alone where it is in the schema of `from` or in only one other. */
export function resolveTable(catalog: Catalog, from: Table, name: string): Table {
  try {
    return getQualifiedTable(catalog, name);
  } catch (error) {
    if (!isAppError(error, 'not_found')) throw error;
    const near = findTable(catalog, from.schema, name);
    if (near) return near;
    // Labs prefix their schemas, and call `ourlab_ephys` by its module's name, `ephys`.
    const [only, ...others] = Object.values(catalog.tables).filter(
      (table) => table.className === name || qualifiedName(table).endsWith(`_${name}`),
    );
    if (!only) throw new AppError('bad_restriction', error.message);
    if (others.length === 0) return only;
    const names = [only, ...others].map(qualifiedName).join(', ');
    throw new AppError('ambiguous', `${name} may mean several tables. Write one of: ${names}.`);
  }
}
