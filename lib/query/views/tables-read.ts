import { getAttribute } from '@/lib/catalog/lookup';
import type { Catalog, Table, TableId } from '@/lib/catalog/types';
import { extendTable } from '../added-columns';
import { parseColumns, parseGroupings, parseMeasures, parseSort } from '../parameters';
import { checkRestriction, type Checked, type CheckedRelated } from '../restriction/check';

function along({
  table,
  paths,
  where,
}: Pick<CheckedRelated, 'table' | 'paths'> & { where?: Checked | null }): Table[] {
  return [table, ...paths.flatMap(({ hops }) => hops.map(({ to }) => to)), ...within(where)];
}

function within(tree: Checked | null | undefined): Table[] {
  if (!tree || tree.kind === 'condition') return [];
  if (tree.kind === 'has') return along(tree);
  return tree.kind === 'not' ? within(tree.item) : tree.items.flatMap(within);
}

/** Every table that a page with this query string reads. Throws where it names what the catalog lacks. */
export function tablesRead(catalog: Catalog, base: Table, search: string): TableId[] {
  const parameters = new URLSearchParams(search);
  const { table, added } = extendTable(catalog, base, parameters.get('add'));
  const named = [
    ...parseSort(parameters.get('sort')),
    ...parseColumns(parameters.get('columns')),
    ...parseGroupings(parameters.get('by')),
    ...parseMeasures(parameters.get('measures')),
  ];
  for (const { attribute } of named) if (attribute !== null) getAttribute(table, attribute);
  const tables = [
    base,
    ...added.flatMap((column) => (column.kind === 'calculated' ? [] : along(column))),
    ...parameters.getAll('where').flatMap((where) => within(checkRestriction(catalog, table, where))),
  ];
  return [...new Set(tables.map(({ id }) => id))];
}
