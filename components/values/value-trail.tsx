'use client';

import { ChevronRight } from 'lucide-react';
import { pathBelow, stepsOf } from '@/lib/values/blob/path';
import { useViewerState } from './viewer-state';

/** The way from an attribute down to the file and the part that are open. */
export function ValueTrail() {
  const { state, go } = useViewerState();
  const folders = state.file.split('/').filter(Boolean);
  const steps = state.path.startsWith('/') ? stepsOf(state.path) : [];
  const stops = [
    { label: state.attribute, file: '', path: '' },
    ...folders.map((label, index) => ({ label, file: folders.slice(0, index + 1).join('/'), path: '' })),
    ...steps.map((label, index) => ({
      label,
      file: state.file,
      path: steps.slice(0, index + 1).reduce(pathBelow, ''),
    })),
  ];
  return (
    <nav
      aria-label="Place in the value"
      className="flex min-w-0 flex-wrap items-center gap-1 font-mono text-base font-semibold"
    >
      {stops.map(({ label, ...target }, index) =>
        index === stops.length - 1 ? (
          <h2 key={index} className="wrap-anywhere">
            {label || '""'}
          </h2>
        ) : (
          <span key={index} className="flex items-center gap-1 text-muted">
            <button
              type="button"
              className="wrap-anywhere hover:text-accent hover:underline"
              onClick={() => go(target)}
            >
              {label || '""'}
            </button>
            <ChevronRight aria-hidden className="size-3.5 shrink-0" />
          </span>
        ),
      )}
    </nav>
  );
}
