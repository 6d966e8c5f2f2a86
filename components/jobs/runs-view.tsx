'use client';

import { useQuery } from '@tanstack/react-query';
import { Play } from 'lucide-react';
import { api } from '@/components/api/client';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Link } from '@/components/ui/link';
import { Notice } from '@/components/ui/notice';
import { Page, PageHeader } from '@/components/ui/page';
import { Skeleton } from '@/components/ui/skeleton';
import { TimeAgo } from '@/components/ui/time-ago';
import { formatDuration } from '@/lib/format';
import type { ScheduleStatus } from '@/lib/jobs/runs/types';
import { useRuns } from './queries';
import { RunList } from './run-list';

function Schedules() {
  const { data, error, refetch } = useQuery({
    queryKey: ['schedules'],
    queryFn: ({ signal }) => api<{ schedules: ScheduleStatus[] }>('/schedules', { signal }),
    refetchInterval: 15_000,
  });
  if (error) return <ErrorPanel error={error} title="The schedules could not be read" onRetry={refetch} />;
  if (!data?.schedules.length) return null;
  return (
    <Card flush title="Schedules">
      <ul className="divide-y">
        {data.schedules.map(({ name, tables, where, everyMinutes, checkedAt, problem }) => (
          <li key={name} className="px-3 py-2 wrap-anywhere">
            <span className="font-medium">{name}</span> keeps {tables.join(', ')} up to date every{' '}
            {formatDuration(everyMinutes * 60)}
            {where && (
              <>
                , where <code className="font-mono text-xs">{where}</code>
              </>
            )}
            .{' '}
            {checkedAt && (
              <span className="text-muted">
                Looked <TimeAgo time={checkedAt} />.
              </span>
            )}
            {problem && (
              <Notice tone="warning" className="mt-1">
                {problem}
              </Notice>
            )}
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function RunsView() {
  const { data, error, refetch, hasNextPage, fetchNextPage, isFetchingNextPage } = useRuns({ limit: 50 });
  const runs = data?.pages.flatMap((page) => page.runs);
  return (
    <Page>
      <PageHeader
        title="Runs"
        description="Every populate started from Pipedeck. Work started elsewhere shows under Jobs."
      />
      <Schedules />
      {error && <ErrorPanel error={error} onRetry={refetch} />}
      {!runs && !error && <Skeleton className="h-40 rounded-lg" />}
      {runs && (
        <Card flush>
          {runs.length === 0 && (
            <EmptyState
              icon={<Play />}
              title="No runs yet"
              action={
                <Button asChild>
                  <Link href="/jobs">See what is waiting</Link>
                </Button>
              }
            >
              Press Populate on an imported or computed table, and its run appears here.
            </EmptyState>
          )}
          <RunList runs={runs} />
        </Card>
      )}
      {hasNextPage && (
        <Button className="self-center" busy={isFetchingNextPage} onClick={() => void fetchNextPage()}>
          Show older runs
        </Button>
      )}
    </Page>
  );
}
