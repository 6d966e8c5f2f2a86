'use client';

import { Suspense } from 'react';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { Skeleton } from '@/components/ui/skeleton';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { Attention } from './attention';
import { JobSheet } from './job-sheet';
import { ProgressSkeleton, WithProgress } from './live-progress';
import { useCanPopulate } from './populate-button';
import { PopulateForm } from './populate-form';
import { RecentRuns } from './run-list';
import { Summary } from './summary';

function Populate({ table }: { table: Table }) {
  const { allowed, error, refetch } = useCanPopulate(table);
  if (!table.can.insert) return null;
  if (allowed === undefined && error) return <ErrorPanel error={error} onRetry={refetch} />;
  if (allowed === undefined) return <Skeleton className="h-56 rounded-lg" />;
  if (allowed) return <PopulateForm table={table} />;
  return (
    <Notice title="This table cannot be populated from here">
      That needs the module that defines {table.className} to be listed under{' '}
      <code className="font-mono">pipelines</code> in pipedeck.json, and writing to {table.schema} not to be
      turned off there.
    </Notice>
  );
}

export function TableProgress({ table }: { table: Table }) {
  return (
    <Page>
      <Suspense fallback={<ProgressSkeleton />}>
        <WithProgress>{({ byTable: { [table.id]: own } }) => own && <Summary tables={[own]} />}</WithProgress>
        <Populate table={table} />
        <Attention table={qualifiedName(table)} most={10} />
        <RecentRuns table={qualifiedName(table)} limit={5} />
        <JobSheet />
      </Suspense>
    </Page>
  );
}
