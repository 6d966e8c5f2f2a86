import { Notice } from '@/components/ui/notice';
import type { DeletePreview } from '@/lib/curation/delete/types';
import { formatBytes, plural } from '@/lib/format';

export function losesHandEnteredRows({ tables, undo }: DeletePreview): boolean {
  return undo.refusal !== null && tables.some((table) => !table.recomputable);
}

export function UndoNote({ preview }: { preview: DeletePreview }) {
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
    </Notice>
  );
}
