'use client';

import { useMemo } from 'react';
import { Skeleton } from '@/components/ui/skeleton';
import { plural } from '@/lib/format';
import type { Events } from '@/lib/values/blob/views';
import { shortNumber, Toolbar } from './controls';
import { RangeControls } from './line-controls';
import { LinePlot } from './line-plot';
import { LeftOut, useRowAnswers, type PlottedRow } from './row-answers';
import { valueQuery } from './use-value';
import { useViewerState } from './viewer-state';

const longestLabel = 28;

/** Each row's numbers as the times of events: a raster, above the count in each bin. */
export function EventsView({ rows, name }: { rows: PlottedRow[]; name: string }) {
  const { state, set } = useViewerState();
  const ends = rows.flatMap(({ numbers: { statistics } }) => [
    Number(statistics.min),
    Number(statistics.max),
  ]);
  const [from, to] = [state.from ?? Math.min(...ends), state.to ?? Math.max(...ends)];
  const { shown, failures } = useRowAnswers<Events>(rows, ({ place }) =>
    valueQuery(place, 'events', { from, to }),
  );

  const plots = useMemo(
    () => ({
      ticks: (shown ?? []).map(({ label, answer: { times } }, row) => ({
        label,
        x: times,
        y: times.map(() => row),
      })),
      // The last count is given twice, so that its step reaches the last edge.
      steps: (shown ?? []).map(({ label, answer: { edges, counts } }) => ({
        label: rows.length > 1 ? label : 'events in the bin',
        x: edges,
        y: [...counts, counts.at(-1) ?? 0],
      })),
    }),
    [shown, rows.length],
  );
  const edges = shown?.[0]?.answer.edges ?? [];
  const shared = {
    xLabel: name,
    from: state.from ?? edges[0] ?? null,
    to: state.to ?? edges.at(-1) ?? null,
    gutter:
      rows.length > 1
        ? 20 + 6.5 * Math.min(longestLabel, Math.max(4, ...rows.map(({ label }) => label.length)))
        : 48,
    onZoom: (start: number | null, end: number | null) => set({ from: start, to: end }),
  };

  return (
    <>
      <Toolbar>
        <RangeControls />
      </Toolbar>
      <LeftOut failures={failures} />
      {!shown && <Skeleton className="h-[26rem]" />}
      {!!shown?.length && (
        <div>
          <LinePlot label={`Raster of ${name}`} mark="ticks" lines={plots.ticks} {...shared} />
          <LinePlot label={`Counts of ${name}`} mark="steps" lines={plots.steps} {...shared} />
          <p className="text-xs text-muted">
            {plural(
              shown.reduce((sum, { answer }) => sum + answer.inRange, 0),
              'event',
            )}
            , counted in bins of {shortNumber(edges[1]! - edges[0]!, 1)}.
            {shown.some(({ answer }) => answer.thinned) && ' Those that are close together share a tick.'}{' '}
            Drag to zoom; double-click to show all.
          </p>
        </div>
      )}
    </>
  );
}
