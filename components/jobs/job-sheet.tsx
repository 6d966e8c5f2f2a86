'use client';

import { useQuery } from '@tanstack/react-query';
import { useQueryState } from 'nuqs';
import { api } from '@/components/api/client';
import { CodeBlock } from '@/components/ui/code-block';
import { Sheet } from '@/components/ui/dialog';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Notice } from '@/components/ui/notice';
import { Skeleton } from '@/components/ui/skeleton';
import { TableName } from '@/components/ui/table-name';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Job, JobDetail } from '@/lib/jobs/types';
import { decodeSegment, rowLink } from '@/lib/links';
import { JobActions } from './job-action-button';
import { ago, JobBadge } from './job-facts';
import { KeyText, useParentRows } from './job-key';

const clients = { legacy: 'DataJoint 0.x', matlab: 'MATLAB', modern: 'DataJoint 2' };

/** The open job is `?job=schema.Class:id`, on any page that has a JobSheet. */
export function useOpenJob(): (job: Job) => void {
  const [, setOpen] = useQueryState('job', { history: 'push' });
  return (job) => void setOpen(`${encodeURIComponent(qualifiedName(job))}:${job.id}`);
}

function Details({ job }: { job: JobDetail }) {
  const parents = useParentRows(job);
  const facts = [
    ['When', job.time && `${ago(job.ageSeconds)} (${job.time} on the database's clock)`],
    ['Host', job.host && `${job.host}, process ${job.pid}`],
    ['Account', job.user],
    ['Client', clients[job.client]],
    ['Priority', job.priority?.toString()],
  ].filter(([, value]) => value);
  return (
    <div className="flex flex-col gap-4">
      <div className="flex flex-wrap items-center gap-2">
        <JobBadge job={job} /> {job.key && <KeyText value={job.key} />}
      </div>
      {job.keyState === 'done' && (
        <Notice>This key has been computed since. Only its job is left over.</Notice>
      )}
      {job.keyState === 'gone' && (
        <Notice>This key is no longer in the key source. Only its job is left over.</Notice>
      )}
      {job.errorMessage && (
        <p className="rounded-md bg-danger-soft p-3 font-mono text-xs wrap-anywhere whitespace-pre-wrap">
          {job.errorMessage}
        </p>
      )}
      <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-4 gap-y-1.5 wrap-anywhere">
        {parents.length > 0 && (
          <>
            <dt className="text-muted">Rows</dt>
            <dd className="flex flex-wrap gap-x-4 gap-y-1">
              {parents.map(({ table, key }, place) => (
                <TableName key={place} table={table} href={rowLink(table, key)} className="min-h-6" />
              ))}
            </dd>
          </>
        )}
        {facts.map(([name, value]) => (
          <div key={name} className="contents">
            <dt className="text-muted">{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {job.errorStack && <CodeBlock code={job.errorStack} label="Stack trace" />}
    </div>
  );
}

export function JobSheet() {
  const [open, setOpen] = useQueryState('job', { history: 'push' });
  const [, name = '', id] = /^([^:]*):(.*)$/s.exec(open ?? '') ?? [];
  const table = decodeSegment(name);
  const { data, error, refetch } = useQuery({
    queryKey: ['job', open],
    queryFn: ({ signal }) => api<JobDetail>('/jobs/detail', { query: { table, id }, signal }),
    enabled: id !== undefined,
    gcTime: 0,
  });
  if (id === undefined) return null;
  const close = (): void => void setOpen(null);
  return (
    <Sheet
      open
      onOpenChange={close}
      title={`Job in ${table}`}
      className="max-w-3xl"
      footer={data && <JobActions job={data} onDone={close} />}
    >
      {error ? (
        <ErrorPanel error={error} onRetry={refetch} />
      ) : data ? (
        <Details job={data} />
      ) : (
        <Skeleton className="h-40" />
      )}
    </Sheet>
  );
}
