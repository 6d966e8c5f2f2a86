'use client';

import { CascadeList, rowsIn } from '@/components/delete/cascade-list';
import { UndoNote } from '@/components/delete/undo-note';
import type { useDeletePreview } from '@/components/delete/use-delete-preview';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Checkbox } from '@/components/ui/input';
import { Notice } from '@/components/ui/notice';
import { Spinner } from '@/components/ui/spinner';
import { plural } from '@/lib/format';

interface ResultsWarningProps {
  results: ReturnType<typeof useDeletePreview>;
  deletes: boolean;
  onChange: (deletes: boolean) => void;
}

/** Computed results do not follow an edit by themselves. */
export function ResultsWarning({
  results: { data, error, refetch },
  deletes,
  onChange,
}: ResultsWarningProps) {
  if (error)
    return (
      <ErrorPanel
        title="Could not tell whether results depend on this"
        error={error}
        onRetry={() => void refetch()}
      />
    );
  if (!data) {
    return (
      <p className="flex items-center gap-2 text-muted">
        <Spinner /> Looking for results that depend on this…
      </p>
    );
  }
  const computed = data.tables.filter((table) => table.recomputable);
  if (computed.length === 0) return null;
  const refusal = data.tables.find((table) => table.refusal)?.refusal;
  return (
    <>
      <Notice
        tone="warning"
        title={`${plural(rowsIn(computed), 'computed row')} in ${plural(computed.length, 'table')} came from the present values`}
      >
        <p>Results are not updated by an edit. {refusal}</p>
        {!refusal && (
          <Checkbox
            label="Delete them, so that populate computes them again"
            className="mt-1 font-medium"
            checked={deletes}
            onChange={(event) => onChange(event.target.checked)}
          />
        )}
      </Notice>
      {deletes && <CascadeList tables={data.tables} />}
      {deletes && computed.length < data.tables.length && <UndoNote preview={data} />}
    </>
  );
}
