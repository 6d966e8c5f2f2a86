import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import type { Queryable } from '@/lib/db/types';
import { assertMayWrite, writeRefusal } from '../permissions';
import { countCascade, sampleRows, undoOutlook } from './measure';
import { holdSnapshot, isRecomputable, planDelete } from './plan';
import type { CascadeRequest, DeletePreview } from './types';

const rowsInSample = 5;

/** What a delete would take. Nothing is written or locked. */
export function previewDelete(
  context: Context,
  table: Table,
  request: CascadeRequest,
  signal?: AbortSignal,
): Promise<DeletePreview> {
  if (!request.resultsOnly) assertMayWrite(context, table, 'delete');
  const preview = async (transaction: Queryable): Promise<DeletePreview> => {
    await holdSnapshot(transaction);
    const { sets, mastersTaken } = await planDelete(context, transaction, table, request, 'preview');
    const { counts, fingerprint } = await countCascade(transaction, sets);
    const tables: DeletePreview['tables'] = [];
    for (const [place, set] of sets.entries()) {
      tables.push({
        schema: set.table.schema,
        name: set.table.name,
        count: counts[place] ?? 0,
        recomputable: isRecomputable(context.catalog, set.table),
        mastersTaken: mastersTaken.get(set.table.id) ?? 0,
        refusal: writeRefusal(context, set.table, 'delete'),
        sample: await sampleRows(transaction, set, rowsInSample),
      });
    }
    return { tables, fingerprint, undo: await undoOutlook(context, transaction, sets) };
  };
  return context.db.transaction(preview, { signal });
}
