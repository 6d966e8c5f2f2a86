'use client';

import { formatCount } from '@/lib/format';
import { longAxes } from '@/lib/values/blob/shape';
import { Choice } from './controls';
import { useViewerState } from './viewer-state';

interface SliceControlsProps {
  shape: number[];
  axes: number[];
  /** What each shown axis is called. */
  labels: [string, string];
  colourAxis?: number | null;
}

/** Chooses the two axes that are shown, with a slider for each of the others. */
export function SliceControls({ shape, axes, labels, colourAxis }: SliceControlsProps) {
  const { state, set } = useViewerState();
  const long = longAxes(shape).filter((axis) => axis !== colourAxis);
  if (long.length < 2) return null;
  const at = shape.map((_, axis) => state.at?.[axis] ?? 0);
  const choose = (place: number, axis: number) => {
    const next = axes.map((old, index) => (index === place ? axis : old === axis ? axes[place]! : old));
    set({ axes: next, rows: null, columns: null, first: null, from: null, to: null });
  };
  return (
    <>
      {axes.map((shown, place) => (
        <Choice
          key={place}
          label={labels[place]!}
          value={shown}
          onChange={(event) => choose(place, +event.target.value)}
        >
          {long.map((axis) => (
            <option key={axis} value={axis}>
              axis {axis} ({formatCount(shape[axis]!)})
            </option>
          ))}
        </Choice>
      ))}
      {long
        .filter((axis) => !axes.includes(axis))
        .map((axis) => (
          <div key={axis} className="flex min-w-56 flex-1 items-center gap-2 whitespace-nowrap text-muted">
            Axis {axis}
            <input
              type="range"
              aria-label={`Index along axis ${axis}`}
              max={shape[axis]! - 1}
              value={at[axis]}
              onChange={(event) => set({ at: at.with(axis, Number(event.target.value)) })}
              className="h-7 max-w-80 min-w-0 flex-1 accent-accent"
            />
            <span className="tabular-nums">
              <span className="text-ink">{at[axis]}</span> of 0–{shape[axis]! - 1}
            </span>
          </div>
        ))}
    </>
  );
}
