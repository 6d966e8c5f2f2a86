'use client';

import { useQueries } from '@tanstack/react-query';
import { useState } from 'react';
import { Notice } from '@/components/ui/notice';
import { Skeleton } from '@/components/ui/skeleton';
import { longAxes } from '@/lib/values/blob/shape';
import { defaultLineAxes } from '@/lib/values/blob/slice';
import type { Lines } from '@/lib/values/blob/views';
import type { Line } from './align-lines';
import { Labelled, NumberBox, Toolbar } from './controls';
import { LineControls, xLabelOf } from './line-controls';
import { LinePlot } from './line-plot';
import type { Numbers } from './lines-view';
import { valueQuery, type Place } from './use-value';
import { useViewerState } from './viewer-state';

export interface OverlaidRow {
  label: string;
  place: Place;
  numbers: Numbers;
}

/** One line for each row. Of a matrix it is one line along the longest axis, the same in every row. */
export function OverlayView({ rows }: { rows: OverlaidRow[] }) {
  const { state, set } = useViewerState();
  const { x, xPath, from, to, first } = state;
  const points = Math.max(700, Math.floor(5600 / rows.length));
  const answers = useQueries({
    queries: rows.map(({ place, numbers: { shape } }) => {
      const [along, across] = defaultLineAxes(shape);
      const at = shape.map((_, axis) => (axis === across ? first : 0)).join();
      return valueQuery<Lines>(place, 'lines', { axes: along, at, x, xPath, from, to, points });
    }),
  });

  // The old lines stay until all of the new ones are here.
  const stamp = answers.map((answer) => answer.dataUpdatedAt + answer.status).join();
  const [shown, setShown] = useState<{ stamp: string; lines: Line[]; scatter: boolean }>();
  if (stamp !== shown?.stamp && !answers.some((answer) => answer.isPending)) {
    const lines = answers.flatMap(({ data }, index) =>
      data ? [{ ...data.lines[0]!, label: rows[index]!.label }] : [],
    );
    setShown({ stamp, lines, scatter: answers.some(({ data }) => data?.scatter) });
  }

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
      {answers.map(
        ({ error }, index) =>
          error && (
            <Notice key={index} tone="warning">
              {rows[index]!.label} is left out. {error.message}
            </Notice>
          ),
      )}
      {!shown && <Skeleton className="h-[26rem]" />}
      {!!shown?.lines.length && (
        <LinePlot
          label={`Plot of ${place.attribute} in ${shown.lines.length} rows`}
          lines={shown.lines}
          xLabel={xLabelOf(state)}
          scatter={shown.scatter}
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
