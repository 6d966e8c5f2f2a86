import { CircleStop, Inbox, SearchX } from 'lucide-react';
import { Suspense } from 'react';
import { useWriteAccess } from '@/components/edit/use-write-access';
import { PopulateButton } from '@/components/jobs/populate-button';
import { QueryFailure } from '@/components/query/query-failure';
import type { TableQuery } from '@/components/query/use-table-query';
import { useRowContext } from '@/components/row/use-row-context';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Link } from '@/components/ui/link';
import { Skeleton } from '@/components/ui/skeleton';
import { isAutoPopulated } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import type { Rows } from './use-rows';

function WaysToFill({ table }: { table: Table }) {
  if (!useWriteAccess(table).insert) return <PopulateButton table={table} />;
  return (
    <>
      <Button asChild variant="primary">
        <Link href={tableLink(table, 'enter')}>Enter a row</Link>
      </Button>
      <Button asChild>
        <Link href={tableLink(table, 'import')}>Import a file</Link>
      </Button>
    </>
  );
}

export function NoRows({ query }: { query: TableQuery }) {
  const { clear } = useRowContext();
  const { table, parameters, contextWhere } = query;
  if (!query.where) {
    return (
      <EmptyState
        icon={<Inbox />}
        title={`${table.className} has no rows yet`}
        action={
          <Suspense>
            <WaysToFill table={table} />
          </Suspense>
        }
      >
        {isAutoPopulated(table) && 'It is filled by populate().'}
        {table.master && 'Its rows come with those of its master.'}
      </EmptyState>
    );
  }
  return (
    <EmptyState
      icon={<SearchX />}
      title="No rows match"
      action={
        <>
          {parameters.where && (
            <Button onClick={() => query.change({ where: '' })}>Clear the restriction</Button>
          )}
          {contextWhere !== null && <Button onClick={clear}>Leave the context</Button>}
        </>
      }
    >
      {contextWhere !== null && 'Only rows that belong to the context are looked at.'}
    </EmptyState>
  );
}

/** What stands below the last row: more on their way, a failure, or that there are none. */
export function GridOutcome({ query, rows }: { query: TableQuery; rows: Rows }) {
  if (rows.stopped) {
    return (
      <EmptyState
        icon={<CircleStop />}
        title="The query was stopped"
        action={<Button onClick={rows.retry}>Run it again</Button>}
      >
        The database is no longer working on it.
      </EmptyState>
    );
  }
  if (rows.error)
    return rows.rows.length > 0 ? null : (
      <QueryFailure
        query={query}
        title="The rows could not be read"
        error={rows.error}
        onRetry={rows.retry}
      />
    );
  if (rows.isSettled && rows.rows.length === 0) return <NoRows query={query} />;
  if (rows.rows.length > 0 && !rows.hasMore) return null;
  return Array.from({ length: rows.hasMore ? 2 : 12 }, (_, index) => (
    <div key={index} className="flex h-7.5 items-center border-b px-3">
      <Skeleton className="h-2.5 flex-1" />
    </div>
  ));
}
