import { referencesOf, type References } from '@/components/row/references';
import type { Catalog, Table } from '@/lib/catalog/types';
import { withAddedColumns } from '@/lib/query/added-columns';
import { orElse } from '@/lib/query/attempt';
import { contextRestriction } from '@/lib/query/context-row';
import type { ContextRow } from '@/lib/query/types';

/** What a table's pages need from the catalog. The server sends it along, so that they need not wait for all of it. */
export interface Basis {
  table: Table;
  add: string;
  /** With the added columns among its attributes. */
  extended: Table;
  /** Null when there is no context row, or it has no bearing on this table. */
  contextWhere: string | null;
  references: References;
}

export function basisOf(catalog: Catalog, table: Table, add: string, contextRow: ContextRow | null): Basis {
  return {
    table,
    add,
    // Columns that cannot be added are still sent with the query, whose failure then says why.
    extended: orElse(() => withAddedColumns(catalog, table, add), table),
    contextWhere: contextRow && contextRestriction(catalog, table, contextRow),
    references: referencesOf(catalog, table),
  };
}
