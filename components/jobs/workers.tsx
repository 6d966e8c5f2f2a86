'use client';

import { Badge } from '@/components/ui/badge';
import { Card } from '@/components/ui/card';
import { Link } from '@/components/ui/link';
import { Skeleton } from '@/components/ui/skeleton';
import { formatDuration, plural } from '@/lib/format';
import { jobsLink } from '@/lib/jobs/links';
import { JobBadge } from './job-facts';
import { JobKey } from './job-key';
import { jobRowKey } from './job-list';
import { JobTableName } from './job-table-name';
import { useActivity } from './queries';

const most = 5;

/** Every worker that holds a key, whoever started it. */
export function Workers() {
  const { data, error } = useActivity();
  const jobs = data?.reservations.filter(({ connection }) => connection !== 'gone') ?? [];
  return (
    <Card flush title="Workers" actions={jobs.length > 0 && <Badge tone="accent">{jobs.length}</Badge>}>
      {!data && !error && <Skeleton className="m-3" />}
      {error ? (
        <p className="p-3 text-muted">Not known at the moment.</p>
      ) : (
        data && jobs.length === 0 && <p className="p-3 text-muted">No worker holds a key at the moment.</p>
      )}
      <ul className="divide-y">
        {jobs.slice(0, most).map((job) => (
          <li key={jobRowKey(job)} className="px-3 py-2">
            <div className="flex items-center justify-between gap-2">
              <JobTableName table={job} />
              <span className="text-xs whitespace-nowrap text-muted tabular-nums">
                {job.ageSeconds !== null && `for ${formatDuration(Math.round(job.ageSeconds))}`}
              </span>
            </div>
            <JobKey job={job} />
            <p className="flex flex-wrap items-center gap-x-2 text-xs wrap-anywhere text-muted">
              {job.user.replace(/@[^@]*$/, '')} on {job.host}{' '}
              {job.connection === 'unknown' && <JobBadge job={job} />}
            </p>
          </li>
        ))}
      </ul>
      {jobs.length > most && (
        <Link
          href={jobsLink(null, { status: 'reserved' })}
          className="block border-t p-2 text-center font-medium text-muted hover:bg-subtle"
        >
          {plural(jobs.length - most, 'more worker')}
        </Link>
      )}
    </Card>
  );
}
