'use client';

import dynamic from 'next/dynamic';
import { Card } from '@/components/ui/card';
import { CodeBlock } from '@/components/ui/code-block';
import { EmptyState } from '@/components/ui/empty-state';
import { formatCount } from '@/lib/format';
import { Segmented } from '@/components/ui/tabs';
import { longAxes } from '@/lib/values/blob/shape';
import type { PartView, Statistics } from '@/lib/values/blob/views';
import { CellsView } from './cells-view';
import { Choice, shortNumber, Toolbar } from './controls';
import { EventsView } from './events-view';
import { LinesView } from './lines-view';
import { PlaneView } from './plane-view';
import { nameOf, type Place } from './use-value';
import { ValueTree } from './value-tree';
import { freshLook, useViewerState } from './viewer-state';

const FigureView = dynamic(() => import('./figure-view').then((module) => module.FigureView), { ssr: false });

/** Any rising vector can be shown as events, but only its name tells that it is meant so. */
export const namesEvents = (name: string): boolean => /times|spike|onset|event/i.test(name);

/** The ways to show a part, the best first. */
export function viewsOf(
  { numbers, figure, table, tree, text }: PartView,
  name = '',
): { value: string; label: string }[] {
  const sizes = numbers ? longAxes(numbers.shape).map((axis) => numbers.shape[axis]!) : [];
  // A few long rows are traces, such as x and y over time.
  const traces = sizes.length === 2 && Math.min(...sizes) <= 4 && Math.max(...sizes) > 16;
  const views: [offered: unknown, value: string, label: string][] = [
    [figure, 'figure', 'Figure'],
    [numbers && numbers.colourAxis !== null, 'image', 'Image'],
    [sizes.length > 1 && !traces, 'heat-map', 'Heat map'],
    [numbers?.events && namesEvents(name), 'events', 'Events'],
    [numbers, 'lines', sizes.length > 1 ? 'Lines' : 'Plot'],
    [numbers?.events && !namesEvents(name), 'events', 'Events'],
    [traces, 'heat-map', 'Heat map'],
    [table, 'table', numbers ? 'Numbers' : 'Table'],
    [tree, 'tree', 'Tree'],
    [text, 'text', 'Text'],
  ];
  return views.filter(([offered]) => offered).map(([, value, label]) => ({ value, label }));
}

export function PartPanel({ place, part }: { place: Place; part: PartView }) {
  const { state, set } = useViewerState();
  const name = nameOf(place);
  const views = viewsOf(part, name);
  const view = (views.find(({ value }) => value === state.view) ?? views[0])?.value ?? '';
  const { numbers, tree, text } = part;
  const plotted = numbers && view !== 'table' && view !== 'tree';

  return (
    <Card
      title={part.type}
      actions={
        <Toolbar>
          {plotted && numbers.complex && (
            <Choice
              label="Show"
              value={state.part || 'magnitude'}
              onChange={(event) => set({ part: event.target.value })}
            >
              {['magnitude', 'real', 'imaginary', 'phase'].map((name) => (
                <option key={name}>{name}</option>
              ))}
            </Choice>
          )}
          {views.length > 1 && (
            <Segmented
              label="View"
              value={view}
              options={views}
              onChange={(next) => set({ ...freshLook, at: state.at, part: state.part, view: next })}
            />
          )}
        </Toolbar>
      }
    >
      <div className="flex flex-col gap-3">
        {numbers && <StatisticsList statistics={numbers.statistics} complex={numbers.complex} />}
        {view === 'figure' && <FigureView place={place} />}
        {view === 'events' && numbers && <EventsView name={name} rows={[{ label: name, place, numbers }]} />}
        {view === 'lines' && numbers && <LinesView place={place} numbers={numbers} />}
        {(view === 'heat-map' || view === 'image') && numbers && (
          <PlaneView key={view} place={place} numbers={numbers} colour={view === 'image'} />
        )}
        {view === 'table' && <CellsView place={place} shape={numbers?.shape} />}
        {view === 'tree' && !!tree?.count && (
          <ValueTree place={place} count={tree.count} known={tree.children} />
        )}
        {view === 'tree' && !tree?.count && <EmptyState title="It is empty" />}
        {view === 'text' && text && <TextBlock {...text} />}
      </div>
    </Card>
  );
}

export function TextBlock({ text, cut }: { text: string; cut: boolean }) {
  if (!text) return <EmptyState title="It is empty" />;
  return (
    <>
      <CodeBlock code={text} label="Text" className="max-h-[70vh]" />
      {cut && <p className="text-xs text-muted">This is only the beginning. Download it to see the rest.</p>}
    </>
  );
}

function StatisticsList({ statistics, complex }: { statistics: Statistics; complex: boolean }) {
  const { min, max, mean, nan, infinite, count } = statistics;
  const of = complex ? ' magnitude' : '';
  const figures = [
    [`Minimum${of}`, min],
    [`Maximum${of}`, max],
    [`Mean${of}`, mean === null ? null : shortNumber(mean, 7)],
    ['NaN', formatCount(nan)],
    ['Infinite', infinite ? formatCount(infinite) : null],
    ['Elements', formatCount(count)],
  ];
  return (
    <dl className="flex flex-wrap gap-x-6 gap-y-1 border-b pb-3">
      {figures
        .filter(([, figure]) => figure !== null)
        .map(([name, figure]) => (
          <div key={name}>
            <dt className="text-xs text-muted">{name}</dt>
            <dd className="font-medium tabular-nums">{figure}</dd>
          </div>
        ))}
    </dl>
  );
}
