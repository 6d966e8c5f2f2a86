'use client';

import { useMemo } from 'react';
import { ErrorPanel } from '@/components/ui/error-panel';
import { plural } from '@/lib/format';
import { Skeleton } from '@/components/ui/skeleton';
import { defaultLineAxes, linesAtOnce } from '@/lib/values/blob/slice';
import type { Lines, PartView } from '@/lib/values/blob/views';
import { Pager, Toolbar } from './controls';
import { LineControls, xLabelOf } from './line-controls';
import { LinePlot } from './line-plot';
import { SliceControls } from './slice-controls';
import { nameOf, useMovingQuery, type Place } from './use-value';
import { useViewerState } from './viewer-state';

export type Numbers = NonNullable<PartView['numbers']>;

export function LinesView({ place, numbers }: { place: Place; numbers: Numbers }) {
  const { state, set } = useViewerState();
  const { first, part, x, xPath, from, to } = state;
  const axes = state.axes ?? defaultLineAxes(numbers.shape);
  const request = { axes: axes.join(), at: state.at?.join(), first, part, x, xPath, from, to };
  const { data, error, refetch, isFetching } = useMovingQuery<Lines>(place, 'lines', request);
  const name = nameOf(place);
  const lines = useMemo(
    () => data?.lines.map((line) => ({ ...line, label: line.label || name })),
    [data, name],
  );

  return (
    <>
      <Toolbar>
        <SliceControls shape={numbers.shape} axes={axes} labels={['Along', 'One line for each of']} />
        <Pager
          noun="line"
          first={first}
          size={linesAtOnce}
          count={numbers.shape[axes[1] ?? -1] ?? 1}
          onChange={(next) => set({ first: next })}
        />
        <LineControls place={place} against={numbers.against} />
      </Toolbar>
      {error ? (
        <ErrorPanel error={error} onRetry={refetch} />
      ) : data && lines ? (
        <div aria-busy={isFetching}>
          <LinePlot
            label={`Plot of ${name}`}
            lines={lines}
            xLabel={xLabelOf(state)}
            mark={data.scatter ? 'dots' : 'line'}
            from={from}
            to={to}
            onZoom={(start, end) => set({ from: start, to: end })}
          />
          <p className="text-xs text-muted">
            {plural(data.inRange, 'point')}
            {data.thinned && ', thinned so that every peak is kept'}. Drag to zoom; double-click to show all.
          </p>
        </div>
      ) : (
        <Skeleton className="h-[26rem]" />
      )}
    </>
  );
}
