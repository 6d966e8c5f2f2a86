import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { useCatalog } from '@/components/api/use-catalog';
import { basisOf } from '@/components/query/basis';
import { freshness } from '@/components/query/freshness';
import { RowsTable } from '@/components/row/rows-table';
import { chartKindOf } from '@/components/summary/chart-plan';
import { SummaryCharts } from '@/components/summary/summary-charts';
import { SummaryTable, Totals } from '@/components/summary/summary-table';
import { useSummary } from '@/components/summary/use-summary';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Skeleton } from '@/components/ui/skeleton';
import { findAttribute } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { plural } from '@/lib/format';
import { tableLink } from '@/lib/links';
import { orElse } from '@/lib/query/attempt';
import { parseColumns } from '@/lib/query/parameters';
import { allOf } from '@/lib/query/restriction/build';
import type { CountResponse, RowsResponse, SavedView } from '@/lib/query/types';
import { viewParameters } from './use-views';

interface PreviewProps {
  view: SavedView;
  table: Table;
}

const rowsShown = 5;
const loading = <Skeleton className="m-3 h-48" />;
const nothing = <p className="p-3 text-muted">No rows match at present.</p>;

function SummaryPreview({ view, table }: PreviewProps) {
  const parameters = viewParameters(view);
  const { data, error, refetch } = useSummary(table, parameters);
  if (error) return <ErrorPanel className="m-3" error={error} onRetry={refetch} />;
  if (!data) return loading;
  if (data.rows.length === 0) return nothing;
  const kind = chartKindOf(parameters.chart);
  const hrefOf = (group: number) =>
    tableLink(table, undefined, {
      where: allOf(parameters.where, data.groups[group]?.where),
      add: parameters.add,
    });
  return (
    <>
      {data.by.length > 0 && !kind ? (
        <SummaryTable summary={data} hrefOf={hrefOf} className="max-h-60" />
      ) : (
        <div className="p-3">
          {data.by.length > 0 && kind ? (
            <SummaryCharts summary={data} kind={kind} height={200} hrefOf={hrefOf} />
          ) : (
            <Totals summary={data} />
          )}
        </div>
      )}
      {data.truncated && (
        <p className="border-t px-3 py-1.5 text-xs text-warning">
          Only the first {plural(data.rows.length, 'group')}.
        </p>
      )}
    </>
  );
}

function RowsPreview({ view, table }: PreviewProps) {
  const { where, add = '', sort, columns } = viewParameters(view);
  const { extended, references } = basisOf(useCatalog(), table, add, null);
  const { data, error, refetch } = useQuery({
    queryKey: ['data', 'view-rows', table.id, view.search],
    queryFn: ({ signal }) =>
      api<RowsResponse>(tableLink(table, 'rows'), {
        query: { where, add, sort, limit: rowsShown, json: 'text' },
        signal,
      }),
    ...freshness(table),
  });
  const counted = useQuery({
    queryKey: ['data', 'view-count', table.id, view.search],
    queryFn: ({ signal }) => api<CountResponse>(tableLink(table, 'count'), { query: { where, add }, signal }),
    enabled: !!data?.next,
    ...freshness(table),
  });
  if (error) return <ErrorPanel className="m-3" error={error} onRetry={refetch} />;
  if (!data) return loading;
  if (data.rows.length === 0) return nothing;

  const chosen = orElse(() => parseColumns(columns), []).flatMap(({ attribute: name, name: label }) => {
    const attribute = findAttribute(extended, name);
    return attribute ? [{ attribute, label }] : [];
  });
  const shown =
    chosen.length > 0
      ? chosen
      : extended.attributes.map((attribute) => ({ attribute, label: attribute.name }));
  const total = counted.data ? ` of ${plural(counted.data.count, 'row')}` : ' rows';
  return (
    <>
      <RowsTable label={view.name} table={table} references={references} rows={data.rows} columns={shown} />
      <p className="border-t px-3 py-1.5 text-xs text-muted">
        {data.next ? `The first ${rowsShown}${total}` : plural(data.rows.length, 'row')}
      </p>
    </>
  );
}

/** A saved view's chart, or its first rows, as they are now. */
export function ViewPreview(props: PreviewProps) {
  return props.view.page === 'summary' ? <SummaryPreview {...props} /> : <RowsPreview {...props} />;
}
