import { useCatalog } from '@/components/api/use-catalog';
import { Notice } from '@/components/ui/notice';
import { descendants } from '@/lib/catalog/graph';
import { tableId } from '@/lib/catalog/lookup';
import type { Catalog } from '@/lib/catalog/types';
import type { DeletePreview } from '@/lib/curation/delete/types';
import { formatBytes, plural } from '@/lib/format';

export function losesHandEnteredRows({ tables, undo }: DeletePreview): boolean {
  return undo.refusal !== null && tables.some((table) => !table.recomputable);
}

/** The hand-entered tables that lie below results which go too, by class name. */
function belowResults(catalog: Catalog, { tables }: DeletePreview): string[] {
  const ids = (recomputable: boolean) =>
    tables
      .filter((table) => table.recomputable === recomputable)
      .map(({ schema, name }) => tableId(schema, name));
  const below = descendants(catalog, ids(true));
  return ids(false).flatMap((id) => (below.has(id) && catalog.tables[id]?.className) || []);
}

export function UndoNote({ preview }: { preview: DeletePreview }) {
  const waiting = belowResults(useCatalog(), preview);
  const { tables, undo } = preview;
  if (losesHandEnteredRows(preview)) {
    return (
      <Notice tone="warning" title="This cannot be undone">
        {undo.refusal}
      </Notice>
    );
  }
  const results = tables.some((table) => table.recomputable)
    ? 'Results are not kept: populate makes them again.'
    : '';
  if (tables.every((table) => table.recomputable)) return <Notice>{results}</Notice>;
  return (
    <Notice>
      The hand-entered rows are kept for {plural(undo.days, 'day')} and can be put back from History (
      {formatBytes(undo.bytes)} of at most {formatBytes(undo.limitBytes)}). {results}
      {waiting.length > 0 &&
        ` Rows of ${waiting.join(', ')} that refer to results can come back only after that.`}
    </Notice>
  );
}
