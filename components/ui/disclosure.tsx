'use client';

import { ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { cn } from './cn';

interface DisclosureProps {
  summary: ReactNode;
  defaultOpen?: boolean;
  /** Mounted only while open. */
  children: ReactNode;
}

export function Disclosure({ summary, defaultOpen = false, children }: DisclosureProps) {
  const [open, setOpen] = useState(defaultOpen);
  return (
    <div className="min-w-0">
      <button
        type="button"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        className="flex min-h-7 w-full items-center gap-1.5 rounded px-1 text-left hover:bg-subtle"
      >
        <ChevronRight
          aria-hidden
          className={cn('size-3.5 shrink-0 text-muted transition-transform', open && 'rotate-90')}
        />
        {summary}
      </button>
      {open && <div className="flex flex-col gap-1.5 pt-1 pb-2 pl-6">{children}</div>}
    </div>
  );
}
