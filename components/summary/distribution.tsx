import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '@/components/api/client';
import { freshness } from '@/components/query/freshness';
import type { TableQuery } from '@/components/query/use-table-query';
import { cn } from '@/components/ui/cn';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Skeleton } from '@/components/ui/skeleton';
import { ValueText } from '@/components/ui/value-text';
import type { Attribute } from '@/lib/catalog/types';
import { formatCount, plural } from '@/lib/format';
import { tableLink } from '@/lib/links';
import type { DistributionResponse } from '@/lib/query/types';

interface DistributionProps {
  query: TableQuery;
  attribute: Attribute;
  onRestrict: (where: string) => void;
}

type Bar = DistributionResponse['bars'][number];

function useDistribution({ query: { table, where, add }, attribute }: DistributionProps) {
  const query = { where, add, attribute: attribute.name };
  return useQuery({
    queryKey: ['data', 'distribution', table.id, query],
    queryFn: ({ signal }) => api<DistributionResponse>(tableLink(table, 'distribution'), { query, signal }),
    ...freshness(table),
  });
}

const nullBar = ({ nulls }: DistributionResponse): Bar[] =>
  nulls.count > 0 ? [{ ...nulls, label: 'NULL', value: null }] : [];
const describe = ({ label, value, count }: Bar): string =>
  `${value === '' ? 'empty' : label}: ${plural(count, 'row')}`;

interface HistogramProps {
  bars: Bar[];
  className: string;
  tabIndex?: number;
  onPoint?: (bar: Bar | null) => void;
  onRestrict: (where: string) => void;
}

function Histogram({ bars, className, tabIndex, onPoint, onRestrict }: HistogramProps) {
  const most = Math.max(1, ...bars.map(({ count }) => count));
  return (
    <div className={cn('flex gap-px', className)} onPointerLeave={() => onPoint?.(null)}>
      {bars.map((bar) => (
        <button
          key={bar.where}
          type="button"
          tabIndex={tabIndex}
          disabled={bar.count === 0}
          aria-label={describe(bar)}
          title={onPoint ? undefined : describe(bar)}
          onPointerEnter={() => onPoint?.(bar)}
          onFocus={() => onPoint?.(bar)}
          onClick={() => onRestrict(bar.where)}
          className="group/bar flex min-w-0 flex-1 items-end border-b border-line-strong outline-offset-0"
        >
          <span
            className={cn(
              'w-full rounded-t-xs group-hover/bar:opacity-100',
              bar.value === null ? 'bg-chart-8 opacity-50' : 'bg-chart-1 opacity-65',
              bar.count > 0 && 'min-h-0.5',
            )}
            style={{ height: `${(100 * bar.count) / most}%` }}
          />
        </button>
      ))}
    </div>
  );
}

function ValueBars({
  bars,
  most,
  onRestrict,
}: {
  bars: Bar[];
  most: number;
  onRestrict: (where: string) => void;
}) {
  return bars.map((bar) => (
    <button
      key={bar.where}
      type="button"
      aria-label={describe(bar)}
      disabled={bar.count === 0}
      onClick={() => onRestrict(bar.where)}
      className="group/bar relative isolate mt-0.5 flex h-6 w-full items-center justify-between gap-3 rounded px-1.5 -outline-offset-2 hover:bg-subtle"
    >
      <span
        className="absolute inset-y-0 left-0 -z-1 rounded bg-chart-1/15 group-hover/bar:bg-chart-1/25"
        style={{ width: `${(100 * bar.count) / most}%` }}
      />
      <ValueText value={bar.value} className="truncate" />
      <span className="text-xs tabular-nums">{formatCount(bar.count)}</span>
    </button>
  ));
}

/** How the values of the matching rows are spread. A click on a bar restricts to its rows. */
export function Distribution(props: DistributionProps) {
  const { data, error, refetch } = useDistribution(props);
  const [pointed, setPointed] = useState<Bar | null>(null);
  const { onRestrict } = props;
  if (error) return <ErrorPanel error={error} onRetry={refetch} />;
  if (!data) return <Skeleton className="h-39" />;
  if (data.total === 0) return <p className="p-1 text-muted">No rows.</p>;

  const isRanges = data.kind === 'ranges';
  const listed = [...(isRanges ? [] : data.bars), ...nullBar(data)];
  const most = isRanges ? data.total : Math.max(1, ...listed.map(({ count }) => count));
  const mean = data.mean === null ? '' : `mean ${+data.mean.toPrecision(4)}`;
  return (
    <div role="group" aria-label={`Distribution of ${props.attribute.name}`}>
      {isRanges && (
        <div className="px-1 text-xs text-muted tabular-nums">
          <p className="h-5 truncate text-ink">{pointed ? describe(pointed) : mean}</p>
          <Histogram bars={data.bars} className="h-28" onPoint={setPointed} onRestrict={onRestrict} />
          <p className="flex justify-between gap-2 py-1">
            <span className="truncate">{String(data.min)}</span>
            <span className="truncate">{String(data.max)}</span>
          </p>
        </div>
      )}
      <div className="max-h-43 overflow-y-auto">
        <ValueBars bars={listed} most={most} onRestrict={onRestrict} />
      </div>
      {data.others > 0 && (
        <p className="px-1.5 pt-1 text-xs text-muted">and {plural(data.others, 'row')} with other values</p>
      )}
    </div>
  );
}

/** The same, small enough for a column's header. The column's menu has it for the keyboard. */
export function SmallDistribution(props: DistributionProps) {
  const { data, error } = useDistribution(props);
  return (
    <div className="h-10 px-2.5 pb-1.5">
      {error ? (
        <p title={error.message} className="truncate text-xs text-danger">
          {error.message}
        </p>
      ) : data ? (
        <Histogram
          bars={[...data.bars, ...nullBar(data)]}
          className="h-full"
          tabIndex={-1}
          onRestrict={props.onRestrict}
        />
      ) : (
        <Skeleton className="h-full" />
      )}
    </div>
  );
}
