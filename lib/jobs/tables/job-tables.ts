import {
  findAttribute,
  findSchema,
  getQualifiedTable,
  isAutoPopulated,
  qualifiedName,
} from '@/lib/catalog/lookup';
import type { Catalog, Generation, Table } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';

/** A schema's `~jobs`, or a table's own `~~name`. */
export interface JobTable {
  table: Table;
  generation: Generation;
}

/** A 2.x job table has no foreign keys, so its columns alone do not tell a `bool` from a `tinyint`. */
function withKeyTypesOf(table: Table, jobTable: Table): Table {
  const attributes = jobTable.attributes.map((attribute) => {
    const own = attribute.inKey ? findAttribute(table, attribute.name) : undefined;
    return own?.sqlType === attribute.sqlType ? { ...attribute, type: own.type } : attribute;
  });
  return { ...jobTable, attributes };
}

/** None before the first reserved populate; both kinds in a schema that was migrated. The newer comes first. */
export function jobTablesOf(catalog: Catalog, table: Table): JobTable[] {
  const hidden = findSchema(catalog, table.schema)?.hiddenTables ?? {};
  const modern = hidden[`~~${table.name.replace(/^_+/, '')}`];
  const legacy = hidden['~jobs'];
  return [
    ...(modern ? [{ table: withKeyTypesOf(table, modern), generation: 'modern' as const }] : []),
    ...(legacy ? [{ table: legacy, generation: 'legacy' as const }] : []),
  ];
}

/** In `~jobs`, Python writes a table's SQL name and MATLAB `package.ClassName`. */
export function isJobOf(tableNameInJobs: string, table: Table): boolean {
  return tableNameInJobs === table.name || tableNameInJobs.endsWith(`.${table.className}`);
}

export function getPopulatedTable(catalog: Catalog, name: string): Table {
  const table = getQualifiedTable(catalog, name);
  if (!isAutoPopulated(table)) {
    throw new AppError(
      'bad_request',
      `${qualifiedName(table)} is not an imported or computed table, so it has no jobs.`,
    );
  }
  if (!table.can.select)
    throw new AppError('forbidden', `This account may not read ${qualifiedName(table)}.`);
  return table;
}
