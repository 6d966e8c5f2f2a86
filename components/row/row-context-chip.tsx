'use client';

import { Crosshair, X } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Link } from '@/components/ui/link';
import { rowLink } from '@/lib/links';
import { formatKey } from '@/lib/values/format';
import { useRowContext } from './use-row-context';

/** Says, above every page, that tables are restricted to one row. */
export function RowContextChip() {
  const { row, table, clear } = useRowContext();
  if (!row || !table) return null;
  return (
    <section
      aria-label="Context"
      className="flex h-8 shrink-0 items-center gap-2 border-b bg-accent-soft pr-2 pl-4"
    >
      <Crosshair aria-hidden className="size-3.5 shrink-0 text-accent" />
      <span className="font-medium text-accent">Context</span>
      <Link href={rowLink(table, row.key)} className="truncate hover:underline">
        <span className="font-medium">{table.className}</span> {formatKey(row.key)}
      </Link>
      <span className="truncate text-muted max-lg:hidden">
        Related tables show only what belongs to this row.
      </span>
      <Button
        size="sm"
        variant="ghost"
        className="ml-auto h-6"
        aria-label="Clear the context"
        onClick={clear}
      >
        <X /> Clear
      </Button>
    </section>
  );
}
