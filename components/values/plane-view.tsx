'use client';

import { useQuery } from '@tanstack/react-query';
import { ZoomOut } from 'lucide-react';
import { useState } from 'react';
import { Button } from '@/components/ui/button';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Checkbox } from '@/components/ui/input';
import { Skeleton } from '@/components/ui/skeleton';
import { defaultPlaneAxes } from '@/lib/values/blob/slice';
import type { Cells, Plane } from '@/lib/values/blob/views';
import { Choice, Labelled, NumberBox, shortNumber, Toolbar } from './controls';
import { HeatMap, type Spot } from './heat-map';
import type { Numbers } from './lines-view';
import { SliceControls } from './slice-controls';
import { useMovingQuery, useSettled, valueQuery, type Place } from './use-value';
import { useViewerState } from './viewer-state';

const detailedCells = 2 ** 22;

export function PlaneView({ place, numbers, colour }: { place: Place; numbers: Numbers; colour: boolean }) {
  const { state, set } = useViewerState();
  const [detailed, setDetailed] = useState(false);
  const [spot, setSpot] = useState<Spot | null>(null);
  const colourAxis = colour ? numbers.colourAxis : null;
  const axes = state.axes ?? defaultPlaneAxes(numbers.shape, colourAxis);
  const slice = { axes: axes.join(), at: state.at?.join() };
  const { part, low, high, rows, columns } = state;
  const request = { ...slice, part, low, high, colour, rows: rows?.join(), columns: columns?.join() };
  const query = useMovingQuery<Plane>(place, 'plane', { ...request, cells: detailed ? detailedCells : null });
  const plane = query.data;
  const scale = state.scale === 'grey' ? 'grey' : 'colour';
  const averaged =
    plane &&
    plane.height * plane.width < (plane.rows[1] - plane.rows[0]) * (plane.columns[1] - plane.columns[0]);

  // The picture holds only shades, so the number under the pointer is fetched.
  const resting = useSettled(spot, 80);
  const one = (index = 0) => `${index},${index + 1}`;
  const exact = useQuery({
    ...valueQuery<Cells>(place, 'cells', {
      ...slice,
      rows: one(resting?.row),
      columns: one(resting?.column),
    }),
    enabled: resting !== null && !colour,
  });
  const number = spot === resting && !colour ? exact.data?.rows[0]?.cells[0]?.text : undefined;

  return (
    <>
      <Toolbar>
        <SliceControls
          shape={numbers.shape}
          axes={axes}
          labels={['Down', 'Across']}
          colourAxis={colourAxis}
        />
      </Toolbar>
      <Toolbar className="empty:hidden">
        {!colour && (
          <>
            <Choice label="Scale" value={scale} onChange={(event) => set({ scale: event.target.value })}>
              <option value="colour">colour</option>
              <option value="grey">grey</option>
            </Choice>
            <Labelled label="from">
              <NumberBox
                label="Bottom of the scale"
                value={low}
                placeholder={plane && shortNumber(plane.low, 4)}
                onChange={(next) => set({ low: next })}
              />
              to
              <NumberBox
                label="Top of the scale"
                value={high}
                placeholder={plane && shortNumber(plane.high, 4)}
                onChange={(next) => set({ high: next })}
              />
            </Labelled>
          </>
        )}
        {(averaged || detailed) && (
          <Checkbox
            label="More detail"
            checked={detailed}
            onChange={(event) => setDetailed(event.target.checked)}
          />
        )}
        {(rows || columns) && (
          <Button size="sm" onClick={() => set({ rows: null, columns: null })}>
            <ZoomOut /> Show all
          </Button>
        )}
      </Toolbar>
      {query.error ? (
        <ErrorPanel error={query.error} onRetry={query.refetch} />
      ) : plane ? (
        <div aria-busy={query.isFetching} className="flex flex-col gap-2">
          <HeatMap
            label={`${colour ? 'Image' : 'Heat map'} of ${place.attribute}${place.path}`}
            plane={plane}
            scale={scale}
            onPoint={setSpot}
            onZoom={set}
          />
          <p className="text-xs text-muted tabular-nums">
            {spot ? (
              <>
                Row {spot.row}, column {spot.column}
                {number && <span className="text-ink">: {number}</span>}
              </>
            ) : (
              `${averaged ? 'Each cell is the mean of several elements. ' : ''}Drag to zoom; double-click to show all.`
            )}
          </p>
        </div>
      ) : (
        <Skeleton className="h-[26rem]" />
      )}
    </>
  );
}
