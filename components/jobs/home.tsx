'use client';

import { Database, Grid3x3, Workflow } from 'lucide-react';
import { Suspense } from 'react';
import { useCatalog } from '@/components/api/use-catalog';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Link } from '@/components/ui/link';
import { Page, PageHeader } from '@/components/ui/page';
import { PinnedViews } from '@/components/views/pinned-views';
import { isAutoPopulated } from '@/lib/catalog/lookup';
import { plural } from '@/lib/format';
import type { TableProgress } from '@/lib/jobs/types';
import { diagramLink } from '@/lib/links';
import { Attention } from './attention';
import { HomeSchemas } from './home-schemas';
import { JobSheet } from './job-sheet';
import { ProgressSkeleton, WithProgress } from './live-progress';
import { ProgressList } from './progress-list';
import { useActivity } from './queries';
import { RecentRuns } from './run-list';
import { standingOf } from './standing';
import { Summary } from './summary';
import { Throughput } from './throughput';
import { useProgress } from './use-progress';
import { Workers } from './workers';

/** The state of the pipeline in one sentence. */
function verdict(tables: TableProgress[]): string {
  const { running, unconfirmed, waiting, failed, abandoned } = standingOf(tables);
  const stuck = failed + abandoned;
  const complete = tables.every(({ state, total }) => state === 'counted' && total !== null);
  const sentences = [
    stuck > 0 && `${plural(stuck, 'key needs', 'keys need')} attention.`,
    running > 0 &&
      `${plural(running, 'key is', 'keys are')} ${unconfirmed > 0 ? 'reserved' : 'being computed'}${waiting > 0 ? `, with ${plural(waiting, 'more', 'more')} to come` : ''}.`,
    running === 0 &&
      waiting > 0 &&
      `${plural(waiting, 'key is', 'keys are')} waiting, and nothing is running.`,
  ].filter(Boolean);
  if (sentences.length > 0) return sentences.join(' ');
  if (!complete) return 'Not every table has been counted.';
  return tables.some(({ assumed }) => assumed)
    ? 'Everything is up to date, going by the default key sources.'
    : 'Everything is up to date.';
}

function Pipeline() {
  // Asked for together with the progress, not after it.
  useActivity();
  return (
    <WithProgress>
      {({ tables, codeProblems }) => (
        <>
          <Summary tables={tables} />
          <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,2fr)_minmax(0,1fr)]">
            <div className="flex min-w-0 flex-col gap-4">
              <Attention most={5} problems={codeProblems} />
              <RecentRuns limit={3} />
            </div>
            <div className="flex min-w-0 flex-col gap-4">
              <Workers />
              <Throughput tables={tables} />
            </div>
          </div>
          <ProgressList tables={tables} />
          <JobSheet />
        </>
      )}
    </WithProgress>
  );
}

function Overview() {
  const catalog = useCatalog();
  const tables = Object.values(catalog.tables);
  const computes = tables.some((table) => isAutoPopulated(table) && table.can.select);
  const { data } = useProgress({ enabled: computes });
  const size = `${plural(tables.length, 'table')} in ${plural(catalog.schemas.length, 'schema')}.`;
  if (tables.length === 0) {
    return (
      <>
        <PageHeader title="Overview" />
        <EmptyState icon={<Database />} title="This account sees no tables">
          Ask whoever looks after the database to grant it SELECT on your schemas, or declare a table with
          DataJoint. It appears here by itself.
        </EmptyState>
      </>
    );
  }
  return (
    <>
      <PageHeader
        title="Overview"
        description={computes && data ? verdict(data.tables) : size}
        actions={
          <>
            {computes && (
              <Button asChild>
                <Link href="/jobs/matrix">
                  <Grid3x3 /> Matrix
                </Link>
              </Button>
            )}
            <Button asChild>
              <Link href={diagramLink()}>
                <Workflow /> Diagram
              </Link>
            </Button>
          </>
        }
      />
      {computes && <Pipeline />}
      <PinnedViews />
      <HomeSchemas />
    </>
  );
}

export function Home() {
  return (
    <Page>
      <Suspense
        fallback={
          <>
            <PageHeader title="Overview" description="Reading the pipeline…" />
            <ProgressSkeleton />
          </>
        }
      >
        <Overview />
      </Suspense>
    </Page>
  );
}
