'use client';

import { useQuery } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Notice } from '@/components/ui/notice';
import { Skeleton } from '@/components/ui/skeleton';
import { safeFigure } from './safe-figure';
import { valueQuery, type Place } from './use-value';

const config = { responsive: true, displaylogo: false, showSendToCloud: false, typesetMath: false };

export function FigureView({ place }: { place: Place }) {
  const holder = useRef<HTMLDivElement>(null);
  const [outcome, setOutcome] = useState<'drawn' | Error>();
  const query = useQuery({
    ...valueQuery<Parameters<typeof safeFigure>[0]>(place, 'figure'),
    select: safeFigure,
  });
  const figure = query.data;

  useEffect(() => {
    const element = holder.current;
    if (!figure || !element) return;
    let gone = false;
    const drawing = import('plotly.js-cartesian-dist-min').then(async ({ default: Plotly }) => {
      // Plotly writes into what it is given.
      const { data, layout } = structuredClone(figure);
      if (!gone) await Plotly.newPlot(element, data, layout, config);
      return Plotly;
    });
    drawing.then(
      () => setOutcome('drawn'),
      (error: Error) => setOutcome(error),
    );
    return () => {
      gone = true;
      drawing.then((Plotly) => element.isConnected || Plotly.purge(element)).catch(() => undefined);
    };
  }, [figure]);

  if (query.error) return <ErrorPanel error={query.error} onRetry={query.refetch} />;
  return (
    <>
      {outcome instanceof Error && <ErrorPanel title="The figure cannot be drawn" error={outcome} />}
      {!!figure?.undrawn.length && (
        <Notice tone="warning">
          Traces of type {figure.undrawn.join(', ')} are left out: only two-dimensional ones are drawn here.
        </Notice>
      )}
      <div className="relative">
        {/* White in either theme, as its author saw it. */}
        <div
          ref={holder}
          role="figure"
          aria-label="Plotly figure"
          className="min-h-[28rem] overflow-auto rounded-md bg-white"
        />
        {!outcome && <Skeleton className="absolute inset-0 h-auto" />}
      </div>
    </>
  );
}
