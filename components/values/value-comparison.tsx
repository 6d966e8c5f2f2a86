'use client';

import { useQueries } from '@tanstack/react-query';
import { GitCompareArrows } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Link } from '@/components/ui/link';
import { Page } from '@/components/ui/page';
import { Skeleton } from '@/components/ui/skeleton';
import { Segmented } from '@/components/ui/tabs';
import type { Table } from '@/lib/catalog/types';
import { rowsLink } from '@/lib/links';
import type { ValueContent, ValueView } from '@/lib/values/blob/views';
import { formatKey } from '@/lib/values/format';
import type { RowKey } from '@/lib/values/types';
import { valueAttributes } from './compare-button';
import { Choice, Toolbar } from './controls';
import { DifferencesView } from './differences-view';
import { EventsView } from './events-view';
import { maxCompared, valueLink } from './links';
import { OverlayView } from './overlay-view';
import { namesEvents } from './part-panel';
import { LeftOut } from './row-answers';
import { readKeys } from './row-keys';
import { nameOf, valueQuery } from './use-value';
import { ValueTrail } from './value-trail';
import { freshLook, useViewerState } from './viewer-state';

/** A key without, or with only, the attributes that are the same in all of `keys`. */
function keyText(key: RowKey, keys: RowKey[], shared: boolean): string {
  const isShared = (name: string) => keys.every((other) => other[name] === key[name]);
  return formatKey(Object.fromEntries(Object.entries(key).filter(([name]) => isShared(name) === shared)));
}

function whyLeftOut(content: ValueContent): string {
  if (content.kind === 'undecoded') return content.error.message;
  if (content.kind !== 'value') return content.kind === 'null' ? 'It is NULL.' : 'It is a file.';
  return `It is ${content.part.type}, which has nothing to plot.`;
}

export function ValueComparison({ table }: { table: Table }) {
  const { state, set, go } = useViewerState();
  const { attribute, path } = state;
  const given = readKeys(state.keys);
  const keys = attribute && given.length >= 2 && given.length <= maxCompared ? given : [];
  const places = keys.map((key) => ({ table, attribute, path, key: JSON.stringify(key) }));
  const answers = useQueries({ queries: places.map((place) => valueQuery<ValueView>(place, 'view')) });

  if (!keys.length) {
    const action = (
      <Button asChild>
        <Link href={rowsLink(table)}>Show the rows</Link>
      </Button>
    );
    return (
      <EmptyState icon={<GitCompareArrows />} title="Nothing to compare" action={action}>
        Select from 2 to {maxCompared} of the table&apos;s rows, and press Compare.
      </EmptyState>
    );
  }

  const rows = answers.map(({ data, error }, index) => {
    const value = data?.content.kind === 'value' ? data.content : undefined;
    return {
      key: keys[index]!,
      label: keyText(keys[index]!, keys, false) || `Row ${index + 1}`,
      place: { ...places[index]!, version: value?.version },
      value,
      problem: error?.message ?? (data && whyLeftOut(data.content)),
    };
  });
  const decoded = rows.filter((row) => row.value);
  const numeric = decoded.flatMap((row) =>
    row.value?.part.numbers ? [{ ...row, numbers: row.value.part.numbers }] : [],
  );
  const events = numeric.length > 0 && numeric.every((row) => row.numbers.events);
  const name = nameOf(state);
  const views = [
    ...(events ? [{ value: 'events', label: 'Events' }] : []),
    ...(numeric.length ? [{ value: 'overlay', label: 'Overlay' }] : []),
    { value: 'differences', label: 'Differences' },
  ];
  const best = events && namesEvents(name) ? 'events' : numeric.length ? 'overlay' : 'differences';
  const view = views.some(({ value }) => value === state.view) ? state.view : best;
  const used = new Set((view === 'differences' ? decoded : numeric).map((row) => row.key));
  const attributes = valueAttributes(table);
  const shared = keyText(keys[0]!, keys, true);

  return (
    <Page className="max-w-[96rem] gap-3">
      <div className="flex flex-wrap items-start gap-x-4 gap-y-2">
        <div className="flex min-w-0 flex-1 basis-64 flex-col gap-1">
          <ValueTrail />
          <Toolbar className="gap-y-1 text-muted">
            {shared && <span>{shared}</span>}
            {rows.map(({ key, label }, index) => (
              <Link
                key={index}
                href={valueLink(table, attribute, key)}
                className="min-h-6 content-center text-accent hover:underline"
              >
                {label}
              </Link>
            ))}
          </Toolbar>
        </div>
        {attributes.length > 1 && (
          <Choice
            label="Attribute"
            value={attribute}
            onChange={(event) => go({ attribute: event.target.value })}
          >
            {attributes.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </Choice>
        )}
      </div>
      {answers.some((answer) => answer.isPending) ? (
        <Skeleton className="h-96" />
      ) : (
        <Card
          title={`${keys.length} rows compared`}
          actions={
            views.length > 1 && (
              <Segmented
                label="View"
                value={view}
                options={views}
                onChange={(next) => set({ ...freshLook, view: next })}
              />
            )
          }
        >
          <div key={attribute + path + used.size} className="flex flex-col gap-3">
            <LeftOut failures={rows.filter((row) => !used.has(row.key))} />
            {view === 'events' && <EventsView name={name} rows={numeric} />}
            {view === 'overlay' && <OverlayView rows={numeric} />}
            {view === 'differences' && decoded.length > 1 && <DifferencesView rows={decoded} />}
          </div>
        </Card>
      )}
    </Page>
  );
}
