'use client';

import dynamic from 'next/dynamic';
import { useCatalogIfLoaded } from '@/components/api/use-catalog';
import { Card } from '@/components/ui/card';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Link } from '@/components/ui/link';
import { Skeleton } from '@/components/ui/skeleton';
import { qualifiedName } from '@/lib/catalog/lookup';
import { PinButton } from './pin-button';
import { useViews, viewLink } from './use-views';

const ViewPreview = dynamic(() => import('./view-preview').then((module) => module.ViewPreview), {
  loading: () => <Skeleton className="m-3 h-48" />,
});

/** Nothing when no view is pinned. */
export function PinnedViews() {
  const catalog = useCatalogIfLoaded();
  const { data = [], error, refetch } = useViews();
  if (error) return <ErrorPanel title="Pinned views could not be read" error={error} onRetry={refetch} />;
  const pinned = data.flatMap((view) => {
    const table = view.pinned && catalog?.tables[view.table];
    return table ? [{ view, table }] : [];
  });
  if (pinned.length === 0) return null;

  return (
    <section aria-label="Pinned views" className="grid items-start gap-4 lg:grid-cols-2">
      {pinned.map(({ view, table }) => (
        <Card
          key={view.id}
          flush
          title={
            <Link href={viewLink(view, table)} className="truncate hover:underline">
              {view.name}
            </Link>
          }
          actions={
            <>
              <span className="text-xs text-muted">{qualifiedName(table)}</span>
              <PinButton view={view} />
            </>
          }
        >
          <ViewPreview view={view} table={table} />
        </Card>
      ))}
    </section>
  );
}
