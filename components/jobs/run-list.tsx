'use client';

import { Card } from '@/components/ui/card';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Link } from '@/components/ui/link';
import { TimeAgo } from '@/components/ui/time-ago';
import { formatCount } from '@/lib/format';
import { runLink } from '@/lib/jobs/links';
import type { Run } from '@/lib/jobs/runs/types';
import { useRuns } from './queries';
import { keysOf, runTitle, StatusBadge } from './run-status';

function RunRow({ run }: { run: Run }) {
  const { made, failed } = keysOf(run);
  return (
    <li>
      <Link
        href={runLink(run.id)}
        className="flex flex-wrap items-center gap-x-3 gap-y-0.5 px-3 py-2 -outline-offset-2 hover:bg-subtle"
      >
        <span className="flex w-22 shrink-0">
          <StatusBadge of={run} />
        </span>
        <span className="min-w-0 flex-1 basis-40 truncate">
          <span className="font-medium">{runTitle(run)}</span>{' '}
          <span className="font-mono text-xs text-muted">{run.request.where}</span>
        </span>
        <span className="text-xs text-muted tabular-nums">
          {formatCount(made)} made{failed > 0 && `, ${formatCount(failed)} failed`} · {run.user} ·{' '}
          <TimeAgo time={run.createdAt} />
        </span>
      </Link>
    </li>
  );
}

export function RunList({ runs }: { runs: Run[] }) {
  return (
    <ul className="divide-y">
      {runs.map((run) => (
        <RunRow key={run.id} run={run} />
      ))}
    </ul>
  );
}

/** Nothing until there has been a run. */
export function RecentRuns({ table, limit }: { table?: string; limit: number }) {
  const { data, error, refetch } = useRuns({ table, limit });
  const runs = data?.pages[0]?.runs ?? [];
  if (runs.length === 0 && !error) return null;
  return (
    <Card
      flush
      title="Recent runs"
      actions={
        <Link href="/runs" className="py-1 text-muted hover:underline">
          All runs
        </Link>
      }
    >
      {error && <ErrorPanel error={error} onRetry={refetch} className="m-3" />}
      <RunList runs={runs} />
    </Card>
  );
}
