'use client';

import { parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs';
import { useCatalog } from '@/components/api/use-catalog';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Select } from '@/components/ui/input';
import { Notice } from '@/components/ui/notice';
import { Skeleton } from '@/components/ui/skeleton';
import { Segmented } from '@/components/ui/tabs';
import { findTable, qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { jobStatuses, type JobActionRequest, type JobStatus, type TableProgress } from '@/lib/jobs/types';
import { ErrorGroupRow, groupKey } from './error-groups';
import { JobActionButton } from './job-action-button';
import { JobList, JobRow, jobRowKey } from './job-list';
import { JobSheet } from './job-sheet';
import { KeyRestrictionBar } from './key-restriction-bar';
import { WithProgress } from './live-progress';
import { PopulateButton } from './populate-button';
import { ProgressList } from './progress-list';
import { useActivity } from './queries';
import { Summary } from './summary';

const parameters = {
  table: parseAsString.withDefault(''),
  status: parseAsStringLiteral(['all', ...jobStatuses]).withDefault('all'),
  where: parseAsString.withDefault(''),
  cause: parseAsString.withDefault(''),
};

const sections: Record<
  JobStatus,
  { title: string; empty: string; actions: [JobActionRequest['action'], string][] }
> = {
  error: { title: 'Failed', empty: 'No failed jobs.', actions: [['retry', 'Retry all failed']] },
  reserved: {
    title: 'Reserved',
    empty: 'No worker holds a key at the moment.',
    actions: [['release', 'Release abandoned']],
  },
  ignore: { title: 'Ignored', empty: 'No ignored jobs.', actions: [['unignore', 'Un-ignore all']] },
  pending: {
    title: 'Pending',
    empty: 'No pending jobs. Only DataJoint 2 queues the keys that wait.',
    actions: [['prioritize', 'Set priority']],
  },
  success: {
    title: 'Completed',
    empty: 'No completed jobs. Only DataJoint 2 keeps them, if asked to.',
    actions: [],
  },
};

/** Errors by cause and reservations, as they change. */
function LiveList({ status, table }: { status: 'error' | 'reserved'; table?: Table }) {
  const { data, error, refetch } = useActivity();
  if (error) return <ErrorPanel error={error} onRetry={refetch} className="m-3" />;
  if (!data) return <Skeleton className="m-3 h-12" />;
  const isOwn = (one: { schema: string; name: string }): boolean =>
    !table || (one.schema === table.schema && one.name === table.name);
  const groups = data.errors.filter(isOwn);
  const rows =
    status === 'error'
      ? groups.map((group) => (
          <ErrorGroupRow key={groupKey(group)} group={group} startOpen={!!table && groups.length <= 3} />
        ))
      : data.reservations
          .filter(isOwn)
          .map((job) => <JobRow key={jobRowKey(job)} job={job} showTable={!table} />);
  return (
    <>
      {data.problems.map((problem) => (
        <Notice key={problem} tone="warning" className="m-3">
          {problem}
        </Notice>
      ))}
      {rows.length > 0 ? (
        <ul className="divide-y">{rows}</ul>
      ) : (
        data.problems.length === 0 && <p className="p-3 text-muted">{sections[status].empty}</p>
      )}
    </>
  );
}

interface SectionProps {
  status: JobStatus;
  table?: Table;
  progress?: TableProgress;
  where: string;
  cause: string;
}

function Section({ status, table, progress, where, cause }: SectionProps) {
  const { title, empty, actions } = sections[status];
  const counts = {
    error: progress?.errors,
    reserved: progress?.abandoned,
    ignore: progress?.ignored,
    pending: progress?.remaining,
    success: 0,
  };
  const ofCause = status === 'error' && cause ? cause : undefined;
  const narrowed = !!where || !!ofCause;
  return (
    <Card
      flush
      title={title}
      actions={
        table &&
        !!counts[status] &&
        actions.map(([action, label]) => (
          <JobActionButton
            key={action}
            table={table}
            selection={{ action, where, cause: ofCause }}
            label={narrowed ? label.replace('all', 'these') : label}
          />
        ))
      }
    >
      {!narrowed && (status === 'error' || status === 'reserved') ? (
        <LiveList status={status} table={table} />
      ) : (
        <JobList
          query={{ table: table && qualifiedName(table), status, where, cause: ofCause }}
          empty={narrowed ? 'No such job matches.' : empty}
        />
      )}
    </Card>
  );
}

function Jobs({ tables }: { tables: TableProgress[] }) {
  const catalog = useCatalog();
  const [{ table: name, status, where, cause }, set] = useQueryStates(parameters, { history: 'push' });
  const progress = tables.find((one) => qualifiedName(one) === name);
  const table = progress && findTable(catalog, progress.schema, progress.name);
  const clear = <Button onClick={() => void set(null)}>Show all jobs</Button>;
  if (tables.length === 0)
    return (
      <EmptyState title="No imported or computed tables">
        Jobs appear here once this account can read such a table.
      </EmptyState>
    );
  if (name && !table)
    return (
      <EmptyState title={`No jobs for ${name}`} action={clear}>
        It is not an imported or computed table that this account can read.
      </EmptyState>
    );
  const options = [
    { value: 'all' as const, label: 'Overview' },
    ...(['error', 'reserved', 'ignore', 'pending'] as const).map((value) => ({
      value,
      label: sections[value].title,
    })),
  ];
  const shown: JobStatus[] = status === 'all' ? ['error', 'reserved'] : [status];
  return (
    <>
      <div className="flex flex-wrap items-center gap-2">
        <Segmented<JobStatus | 'all'>
          label="Status"
          value={status}
          options={options}
          onChange={(value) => void set({ status: value, cause: null })}
        />
        <Select
          aria-label="Table"
          value={name}
          onChange={(event) => void set({ table: event.target.value, where: null, cause: null })}
          className="h-7 w-auto max-w-full"
        >
          <option value="">All tables</option>
          {tables
            .map(qualifiedName)
            .sort()
            .map((one) => (
              <option key={one}>{one}</option>
            ))}
        </Select>
        {cause && (
          <Button size="sm" onClick={() => void set({ cause: null })}>
            Show every cause
          </Button>
        )}
        {table && (
          <span className="ml-auto">
            <PopulateButton table={table} where={where} />
          </span>
        )}
      </div>
      {table && (
        <KeyRestrictionBar table={table} where={where} onChange={(text) => void set({ where: text })} />
      )}
      {status === 'all' && !where && !cause && <Summary tables={progress ? [progress] : tables} />}
      {shown.map((one) => (
        <Section
          key={one}
          status={one}
          table={table}
          progress={progress}
          where={table ? where : ''}
          cause={cause}
        />
      ))}
      {status === 'all' && !table && <ProgressList tables={tables} />}
      <JobSheet />
    </>
  );
}

export function JobsView() {
  return <WithProgress>{({ tables }) => <Jobs tables={tables} />}</WithProgress>;
}
