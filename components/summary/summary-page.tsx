'use client';

import { cellsText } from '@/components/grid/cells-text';
import { NoRows } from '@/components/grid/grid-outcome';
import type { Basis } from '@/components/query/basis';
import { QueryFailure } from '@/components/query/query-failure';
import { QueryToolbar } from '@/components/query/query-toolbar';
import { useTableQuery } from '@/components/query/use-table-query';
import { Card } from '@/components/ui/card';
import { cn } from '@/components/ui/cn';
import { CopyButton } from '@/components/ui/copy-button';
import { Notice } from '@/components/ui/notice';
import { Skeleton } from '@/components/ui/skeleton';
import { plural } from '@/lib/format';
import { tableLink } from '@/lib/links';
import { allOf } from '@/lib/query/restriction/build';
import { chartKindOf } from './chart-plan';
import { Overview } from './overview';
import { SummaryCharts } from './summary-charts';
import { SummaryControls } from './summary-controls';
import { SummaryTable, Totals } from './summary-table';
import { useSummary, type Summary } from './use-summary';

function Groups({
  summary,
  chart,
  hrefOf,
}: {
  summary: Summary;
  chart: string;
  hrefOf: (group: number) => string;
}) {
  const kind = chartKindOf(chart);
  const columns = [...summary.by, ...summary.measures].map((attribute) => ({
    name: attribute.name,
    label: attribute.name,
    attribute,
  }));
  return (
    <>
      {summary.truncated && (
        <Notice tone="warning">
          Only the first {plural(summary.rows.length, 'group')} are shown. Restrict the rows, or group them
          more coarsely.
        </Notice>
      )}
      {kind && (
        <Card>
          <SummaryCharts summary={summary} kind={kind} height={320} hrefOf={hrefOf} />
        </Card>
      )}
      <Card
        flush
        title={plural(summary.rows.length, 'group')}
        actions={
          <CopyButton text={() => cellsText({ rows: summary.rows, columns }, true)}>
            Copy the table
          </CopyButton>
        }
      >
        <SummaryTable summary={summary} hrefOf={hrefOf} />
      </Card>
    </>
  );
}

export function SummaryPage({ basis }: { basis: Basis }) {
  const query = useTableQuery(basis);
  const { table, where, add, parameters } = query;
  const { data, error, isPlaceholderData, refetch } = useSummary(table, { ...parameters, where, add });
  const hrefOf = (group: number) =>
    tableLink(table, undefined, { where: allOf(parameters.where, data?.groups[group]?.where), add });

  return (
    <>
      <QueryToolbar query={query} page="summary" count={null} />
      <SummaryControls query={query} />
      <div className="relative min-h-0 flex-1 overflow-y-auto">
        {error ? (
          <QueryFailure query={query} title="The summary could not be made" error={error} onRetry={refetch} />
        ) : (
          <div
            aria-busy={isPlaceholderData}
            className={cn(
              'flex flex-col gap-3 p-4 transition-opacity',
              isPlaceholderData && 'pointer-events-none opacity-50 delay-150',
            )}
          >
            {!data ? (
              <Skeleton className={parameters.by ? 'h-88' : 'h-13 w-40'} />
            ) : data.by.length === 0 ? (
              <Totals summary={data} />
            ) : data.rows.length === 0 ? (
              <NoRows query={query} />
            ) : (
              <Groups summary={data} chart={parameters.chart} hrefOf={hrefOf} />
            )}
            {!parameters.by && <Overview query={query} />}
          </div>
        )}
      </div>
    </>
  );
}
