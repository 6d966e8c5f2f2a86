'use client';

import type { ReactNode } from 'react';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Skeleton } from '@/components/ui/skeleton';
import { TimeAgo } from '@/components/ui/time-ago';
import { useProgress, type LiveProgress } from './use-progress';

export function ProgressSkeleton() {
  return (
    <div role="status" aria-label="Loading" className="flex flex-col gap-4">
      <Skeleton className="h-40 rounded-lg" />
      <Skeleton className="h-52 rounded-lg" />
    </div>
  );
}

/** Keeps the last figures in view when an update fails, and says how old they are. */
export function WithProgress({ children }: { children: (progress: LiveProgress) => ReactNode }) {
  const { data, error, refetch, dataUpdatedAt } = useProgress();
  const title = data ? (
    <>
      Not up to date: last read <TimeAgo time={dataUpdatedAt} />
    </>
  ) : (
    'Progress could not be read'
  );
  return (
    <>
      {error && <ErrorPanel error={error} onRetry={refetch} title={title} />}
      {data ? children(data) : !error && <ProgressSkeleton />}
    </>
  );
}
