'use client';

import { ZoomOut } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { valueAttributes } from './compare-button';
import { Choice, Labelled, NumberBox } from './controls';
import type { Place } from './use-value';
import { useViewerState } from './viewer-state';

/** What to plot against, and over which range. `against` lists paths inside the same value. */
export function LineControls({ place, against }: { place: Place; against: string[] }) {
  const { state, set } = useViewerState();
  const options = [
    { x: '', xPath: '', label: 'index' },
    ...against.map((xPath) => ({ x: place.attribute, xPath, label: xPath.slice(1) })),
    ...valueAttributes(place.table)
      .filter(({ name }) => name !== place.attribute)
      .map(({ name }) => ({ x: name, xPath: '', label: name })),
  ];
  const chosen = options.findIndex(({ x, xPath }) => x === state.x && xPath === state.xPath);
  const choose = (index: number) =>
    set({ x: options[index]!.x, xPath: options[index]!.xPath, from: null, to: null });
  return (
    <>
      {options.length > 1 && (
        <Choice label="Against" value={chosen} onChange={(event) => choose(Number(event.target.value))}>
          {chosen < 0 && <option value={-1}>{state.x + state.xPath}</option>}
          {options.map(({ label }, index) => (
            <option key={index} value={index}>
              {label}
            </option>
          ))}
        </Choice>
      )}
      <RangeControls />
    </>
  );
}

export function RangeControls() {
  const { state, set } = useViewerState();
  return (
    <>
      <Labelled label="Range">
        <NumberBox label="From" placeholder="start" value={state.from} onChange={(from) => set({ from })} />
        <NumberBox label="To" placeholder="end" value={state.to} onChange={(to) => set({ to })} />
      </Labelled>
      {(state.from !== null || state.to !== null) && (
        <Button size="sm" onClick={() => set({ from: null, to: null })}>
          <ZoomOut /> Show all
        </Button>
      )}
    </>
  );
}

export function xLabelOf({ x, xPath }: { x: string; xPath: string }): string {
  return x ? xPath.slice(1) || x : 'index';
}
