'use client';

import { CircleCheck } from 'lucide-react';
import { Badge } from '@/components/ui/badge';
import { Card } from '@/components/ui/card';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Link } from '@/components/ui/link';
import { Notice } from '@/components/ui/notice';
import { Skeleton } from '@/components/ui/skeleton';
import { qualifiedName } from '@/lib/catalog/lookup';
import { formatCount, plural } from '@/lib/format';
import { jobsLink } from '@/lib/jobs/links';
import { groupBy } from '@/lib/jobs/lists';
import type { Job } from '@/lib/jobs/types';
import { ErrorGroupRow, groupKey } from './error-groups';
import { JobActionButton } from './job-action-button';
import { KeySample } from './job-key';
import { JobTableName } from './job-table-name';
import { useActivity } from './queries';

function AbandonedRow({ first, jobs }: { first: Job; jobs: Job[] }) {
  const hosts = [...new Set(jobs.map(({ host }) => host))].join(', ');
  return (
    <li className="flex flex-wrap items-center gap-2 py-3 pr-3 pl-8.5">
      <div className="min-w-0 flex-1 basis-60">
        <div className="flex flex-wrap items-center gap-x-2">
          <Badge tone="warning">{formatCount(jobs.length)} abandoned</Badge>
          <JobTableName table={first} href={jobsLink(first, { status: 'reserved' })} />
        </div>
        <p className="mt-1 text-xs wrap-anywhere">
          The worker on {hosts} is gone. No other takes its keys until they are released.
        </p>
        <KeySample keys={jobs.slice(0, 4).flatMap(({ key }) => (key ? [key] : []))} count={jobs.length} />
      </div>
      <JobActionButton table={first} selection={{ action: 'release', ids: jobs.map(({ id }) => id) }} />
    </li>
  );
}

interface Props {
  /** Only this table's, by its qualified name. */
  table?: string;
  most?: number;
  problems?: string[];
}

/** What is stuck and why, with the means to put it right. */
export function Attention({ table, most = Infinity, problems = [] }: Props) {
  const { data, error, refetch } = useActivity();
  const own = <T extends { schema: string; className: string }>(all: T[] = []): T[] =>
    all.filter((one) => !table || qualifiedName(one) === table);
  const groups = own(data?.errors);
  const abandoned = groupBy(
    own(data?.reservations).filter(({ connection }) => connection === 'gone'),
    qualifiedName,
  );
  const notices = [...problems, ...(data?.problems ?? [])];
  return (
    <Card flush title="Needs attention">
      {error && <ErrorPanel error={error} onRetry={refetch} className="m-3" />}
      {!data && !error && <Skeleton className="m-3 h-20" />}
      {notices.map((problem) => (
        <Notice key={problem} tone="warning" className="m-3">
          {problem}
        </Notice>
      ))}
      {data && !error && groups.length + abandoned.size + notices.length === 0 && (
        <p className="flex items-center gap-2 p-3 text-muted">
          <CircleCheck aria-hidden className="size-4 text-success" /> No failed or abandoned jobs.
        </p>
      )}
      <ul className="divide-y">
        {[...abandoned].map(
          ([name, jobs]) => jobs[0] && <AbandonedRow key={name} first={jobs[0]} jobs={jobs} />,
        )}
        {groups.slice(0, most).map((group) => (
          <ErrorGroupRow key={groupKey(group)} group={group} />
        ))}
      </ul>
      {groups.length > most && (
        <Link
          href={jobsLink(table ? groups[0] : null, { status: 'error' })}
          className="block border-t p-2 text-center font-medium text-muted hover:bg-subtle"
        >
          {plural(groups.length - most, 'more cause')}
        </Link>
      )}
    </Card>
  );
}
