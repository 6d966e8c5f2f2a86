'use client';

import { lazy, Suspense } from 'react';
import { Skeleton } from '@/components/ui/skeleton';
import type { Table, TableId } from '@/lib/catalog/types';

export interface MiniDiagramProps {
  tables: TableId[];
  /** The table to mark as the one in question. */
  focus?: TableId;
  /** A short text on a table's corner, such as a count. One that begins with 0 is greyed. */
  badges?: Record<TableId, string>;
  /** Where a table leads: its rows unless given, and nowhere if this gives nothing. */
  hrefOf?: (id: TableId, table: Table) => string | null | undefined;
}

const MiniDrawing = lazy(() => import('./mini-drawing'));

/** A still diagram of a few tables that scrolls with the page. */
export function MiniDiagram(props: MiniDiagramProps) {
  return (
    <Suspense fallback={<Skeleton className="h-48" />}>
      <MiniDrawing {...props} />
    </Suspense>
  );
}
