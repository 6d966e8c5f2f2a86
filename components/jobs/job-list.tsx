'use client';

import { Button } from '@/components/ui/button';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Skeleton } from '@/components/ui/skeleton';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Job } from '@/lib/jobs/types';
import { JobActions } from './job-action-button';
import { ago, JobBadge } from './job-facts';
import { JobKey } from './job-key';
import { useOpenJob } from './job-sheet';
import { JobTableName } from './job-table-name';
import { useJobs, type JobQuery } from './queries';

export const jobRowKey = (job: Job): string => qualifiedName(job) + job.id;

export function JobRow({ job, showTable }: { job: Job; showTable?: boolean }) {
  const openJob = useOpenJob();
  const facts = [
    job.priority !== null && job.status === 'pending' && `priority ${job.priority}`,
    job.host,
    ago(job.ageSeconds),
  ];
  return (
    <li className="flex flex-wrap items-center gap-x-3 px-3 py-1.5">
      <div className="min-w-0 flex-1 basis-72">
        <div className="flex flex-wrap items-center gap-x-2">
          {(job.status === 'reserved' || job.delayed) && <JobBadge job={job} />}
          {showTable && <JobTableName table={job} />}
          <JobKey job={job} />
        </div>
        {job.errorMessage && (
          <p className="line-clamp-2 text-xs wrap-anywhere text-muted">{job.errorMessage}</p>
        )}
      </div>
      <span className="text-xs wrap-anywhere text-muted">{facts.filter(Boolean).join(' · ')}</span>
      <div className="ml-auto flex">
        <JobActions job={job} variant="ghost" />
        <Button size="sm" variant="ghost" onClick={() => openJob(job)}>
          Details
        </Button>
      </div>
    </li>
  );
}

export function JobList({ query, empty }: { query: JobQuery; empty: string }) {
  const { data, error, refetch, hasNextPage, fetchNextPage, isFetchingNextPage } = useJobs(query);
  if (error) return <ErrorPanel error={error} onRetry={refetch} className="m-3" />;
  if (!data) return <Skeleton className="m-3 h-12" />;
  const jobs = data.pages.flatMap((page) => page.jobs);
  if (jobs.length === 0) return <p className="p-3 text-muted">{empty}</p>;
  return (
    <>
      <ul className="divide-y">
        {jobs.map((job) => (
          <JobRow key={jobRowKey(job)} job={job} showTable={!query.table} />
        ))}
      </ul>
      {hasNextPage && (
        <Button
          variant="ghost"
          className="w-full rounded-none border-t"
          busy={isFetchingNextPage}
          onClick={() => void fetchNextPage()}
        >
          Show more
        </Button>
      )}
    </>
  );
}
