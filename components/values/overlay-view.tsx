'use client';

import { useMemo } from 'react';
import { Skeleton } from '@/components/ui/skeleton';
import { longAxes } from '@/lib/values/blob/shape';
import { defaultLineAxes } from '@/lib/values/blob/slice';
import type { Lines } from '@/lib/values/blob/views';
import { Labelled, NumberBox, Toolbar } from './controls';
import { LineControls, xLabelOf } from './line-controls';
import { LinePlot } from './line-plot';
import { LeftOut, useRowAnswers, type PlottedRow } from './row-answers';
import { valueQuery } from './use-value';
import { useViewerState } from './viewer-state';

/** One line for each row. Of a matrix it is one line along the longest axis, the same in every row. */
export function OverlayView({ rows }: { rows: PlottedRow[] }) {
  const { state, set } = useViewerState();
  const { x, xPath, from, to, first } = state;
  const points = Math.max(700, Math.floor(5600 / rows.length));
  const { shown, failures } = useRowAnswers<Lines>(rows, ({ place, numbers: { shape } }) => {
    const [along, across] = defaultLineAxes(shape);
    const at = shape.map((_, axis) => (axis === across ? first : 0)).join();
    return valueQuery(place, 'lines', { axes: along, at, x, xPath, from, to, points });
  });
  const lines = useMemo(() => shown?.map(({ label, answer }) => ({ ...answer.lines[0]!, label })), [shown]);

  const { place, numbers } = rows[0]!;
  const across = defaultLineAxes(numbers.shape)[1];
  return (
    <>
      <Toolbar>
        {across !== undefined && (
          <Labelled
            label={`Index along axis ${across}${longAxes(numbers.shape).length > 2 ? ' (0 along the rest)' : ''}`}
          >
            <NumberBox
              label="Line"
              value={first}
              onChange={(next) => set({ first: Math.max(0, Math.floor(next ?? 0)) })}
            />
          </Labelled>
        )}
        <LineControls place={place} against={numbers.against} />
      </Toolbar>
      <LeftOut failures={failures} />
      {!shown && <Skeleton className="h-[26rem]" />}
      {!!lines?.length && (
        <LinePlot
          label={`Plot of ${place.attribute} in ${lines.length} rows`}
          lines={lines}
          xLabel={xLabelOf(state)}
          mark={shown?.some(({ answer }) => answer.scatter) ? 'dots' : 'line'}
          from={from}
          to={to}
          onZoom={(start, end) => set({ from: start, to: end })}
        />
      )}
      <p className="text-xs text-muted">
        {rows.some((row) => row.numbers.complex) && 'Complex numbers are shown by their magnitude. '}
        Drag to zoom; double-click to show all. Click a name to hide its line.
      </p>
    </>
  );
}
