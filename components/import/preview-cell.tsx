'use client';

import { useId, useState, type ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { longestCellShown } from '@/lib/curation/import/types';
import { formatValue } from '@/lib/values/format';
import { isBlobDescription, type Value } from '@/lib/values/types';

interface PreviewCellProps {
  label: string;
  text: string;
  /** As it would be stored. */
  value: Value | undefined;
  isCorrected: boolean;
  isIgnored: boolean;
  error?: ReactNode;
  onCorrect: (text: string) => void;
}

/** A correction counts when the cell is left, or at Enter. */
export function PreviewCell({
  label,
  text,
  value,
  isCorrected,
  isIgnored,
  error,
  onCorrect,
}: PreviewCellProps) {
  const id = useId();
  const [typed, setTyped] = useState<string>();
  const stored =
    value === undefined || isBlobDescription(value) ? undefined : value === '' ? 'empty' : formatValue(value);
  const isReadOtherwise =
    text !== '' && stored !== undefined && stored !== text && Number(stored) !== Number(text);

  function commit() {
    if (typed !== undefined && typed !== text) onCorrect(typed);
    setTyped(undefined);
  }

  return (
    <td
      className={cn(
        'border-b border-l p-0 align-top',
        error ? 'bg-danger-soft' : isCorrected && 'bg-accent-soft',
      )}
    >
      <textarea
        rows={1}
        aria-label={label}
        aria-invalid={error ? true : undefined}
        aria-describedby={error ? id : undefined}
        readOnly={isIgnored || text.length >= longestCellShown}
        spellCheck={false}
        value={typed ?? text}
        placeholder={error ? undefined : stored}
        className={cn(
          'block field-sizing-content max-h-28 min-h-8 w-full max-w-96 resize-none px-2 py-1.5 -outline-offset-2 placeholder:text-muted placeholder:italic',
          isIgnored && 'text-muted',
        )}
        onChange={({ target }) => setTyped(target.value)}
        onBlur={commit}
        onKeyDown={(event) => {
          if (event.key === 'Escape') setTyped(undefined);
          if (event.key !== 'Enter' || event.shiftKey) return;
          event.preventDefault();
          commit();
        }}
      />
      {error ? (
        <p id={id} className="max-w-72 min-w-44 px-2 pb-1.5 text-xs wrap-anywhere text-danger">
          {error}
        </p>
      ) : (
        isReadOtherwise && <p className="-mt-1 max-w-72 truncate px-2 pb-1 text-xs text-muted">→ {stored}</p>
      )}
    </td>
  );
}
