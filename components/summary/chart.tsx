'use client';

import { useEffect, useRef, useState } from 'react';
import type { Attribute } from '@/lib/catalog/types';
import type { Row } from '@/lib/values/types';
import { categoryAxis, categoryLabel, continuousAxis, isContinuous, type Axis } from './chart-axis';
import type { ChartKind, ChartPlan } from './chart-plan';

interface ChartProps extends ChartPlan {
  kind: ChartKind;
  rows: Row[];
  /** What the tooltip of a mark lists. */
  described: Attribute[];
  height: number;
  onPick?: (index: number) => void;
}

interface Mark {
  index: number;
  series: number;
  x: number;
  y: number;
}

const margin = { top: 22, right: 16, bottom: 40, left: 52 };
const colourCount = 8;
const colour = (series: number): string => `var(--color-chart-${(series % colourCount) + 1})`;
const shorten = (label: string, length: number): string =>
  label.length > length ? `${label.slice(0, Math.max(1, length - 1))}…` : label;

function Axes({
  across,
  up,
  width,
  height,
  x,
  y,
}: { across: Axis; up: Axis; width: number; height: number } & Omit<ChartPlan, 'series'>) {
  const room = (width - margin.left - margin.right) / Math.max(1, across.ticks.length);
  return (
    <g className="fill-muted text-[11px] tabular-nums">
      {up.ticks.map(({ at, label }) => (
        <g key={at} transform={`translate(0 ${Math.round(at) + 0.5})`}>
          <line x1={margin.left} x2={width - margin.right} className="stroke-line" />
          <text x={margin.left - 8} dy="0.32em" textAnchor="end">
            {label}
          </text>
        </g>
      ))}
      {across.ticks.map(({ at, label }) => (
        <text key={at} x={at} y={height - margin.bottom + 16} textAnchor="middle">
          {across.band ? shorten(label, Math.floor(room / 6.4)) : label}
        </text>
      ))}
      <g className="fill-ink font-medium">
        <text y={11}>{y.name}</text>
        <text x={(margin.left + width - margin.right) / 2} y={height - 4} textAnchor="middle">
          {x.name}
        </text>
      </g>
    </g>
  );
}

/** A bar, line or scatter chart with one mark for each row. */
export function Chart({ kind, rows, x, y, series, described, height, onPick }: ChartProps) {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [hovered, setHovered] = useState<number | null>(null);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => entry && setWidth(entry.contentRect.width));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);

  const valuesOf = ({ name }: Attribute) => rows.map((row) => row[name] ?? null);
  const [left, right, bottom] = [margin.left, Math.max(width, 200) - margin.right, height - margin.bottom];
  const longestLabel = Math.max(0, ...valuesOf(x).map((value) => categoryLabel(value).length));
  const across =
    kind !== 'bar' && isContinuous(x)
      ? continuousAxis(x, valuesOf(x), [left + 24, right - 24], { fromZero: false, tickCount: width / 130 })
      : categoryAxis(valuesOf(x), [left, right], Math.min(longestLabel, 11) * 6.4 + 10);
  const up = continuousAxis(y, valuesOf(y), [bottom, margin.top + 4], {
    fromZero: kind === 'bar',
    tickCount: height / 60,
  });

  const seriesOf = (row: Row) => JSON.stringify(series.map(({ name }) => row[name] ?? null));
  const legend = new Map(
    rows.map((row) => [seriesOf(row), series.map(({ name }) => categoryLabel(row[name] ?? null)).join(', ')]),
  );
  const seriesIds = [...legend.keys()];
  const marks = rows.flatMap((row, index): Mark[] => {
    const [atX, atY] = [across.place(row[x.name] ?? null), up.place(row[y.name] ?? null)];
    if (atX === undefined || atY === undefined) return [];
    return [{ index, series: seriesIds.indexOf(seriesOf(row)), x: atX, y: atY }];
  });

  const barWidth = Math.min(64, (across.band * 0.78) / seriesIds.length);
  const barCentre = (mark: Mark) => mark.x + (mark.series - (seriesIds.length - 1) / 2) * barWidth;
  const zero = up.place(0) ?? bottom;
  const pointed = marks.find((mark) => mark.index === hovered);
  const handlers = (mark: Mark) => ({
    'data-mark': mark.index,
    fill: colour(mark.series),
    opacity: pointed && pointed !== mark ? 0.55 : kind === 'scatter' ? 0.8 : 1,
    cursor: onPick && 'pointer',
    onPointerEnter: () => setHovered(mark.index),
    onPointerLeave: () => setHovered(null),
    onClick: () => onPick?.(mark.index),
  });

  return (
    <figure className="min-w-0">
      <div ref={frame} className="relative" style={{ height }}>
        {width > 0 && (
          <svg
            role="img"
            aria-label={`${kind} chart of ${y.name} by ${x.name}`}
            className="absolute"
            {...{ width, height }}
          >
            <Axes {...{ across, up, width, height, x, y }} />
            {kind === 'line' &&
              seriesIds.map((id, index) => (
                <polyline
                  key={id}
                  fill="none"
                  stroke={colour(index)}
                  strokeWidth={1.75}
                  strokeLinejoin="round"
                  points={marks
                    .filter((mark) => mark.series === index)
                    .sort((a, b) => a.x - b.x)
                    .map((mark) => `${mark.x},${mark.y}`)
                    .join(' ')}
                />
              ))}
            {marks.map((mark) =>
              kind === 'bar' ? (
                <rect
                  key={mark.index}
                  x={barCentre(mark) - barWidth / 2}
                  y={Math.min(mark.y, zero)}
                  width={barWidth > 4 ? barWidth - 1 : barWidth}
                  height={Math.max(1, Math.abs(zero - mark.y))}
                  rx={barWidth > 8 ? 2 : 0}
                  {...handlers(mark)}
                />
              ) : (
                <circle
                  key={mark.index}
                  cx={mark.x}
                  cy={mark.y}
                  r={(kind === 'line' ? 2.5 : 3.5) + (pointed === mark ? 1.5 : 0)}
                  stroke="transparent"
                  strokeWidth={8}
                  {...handlers(mark)}
                />
              ),
            )}
          </svg>
        )}
        {pointed && (
          <dl
            className="pointer-events-none absolute z-10 grid max-w-72 grid-cols-[auto_auto] gap-x-3 rounded-md border border-line bg-surface px-2.5 py-1.5 text-xs shadow-float"
            style={{
              top: Math.min(pointed.y, height - 80),
              ...(pointed.x < width / 2 ? { left: pointed.x + 14 } : { right: width - pointed.x + 14 }),
            }}
          >
            {described.map(({ name }) => (
              <div key={name} className="contents">
                <dt className="text-muted">{name}</dt>
                <dd className="truncate text-right tabular-nums">
                  {categoryLabel(rows[pointed.index]?.[name] ?? null)}
                </dd>
              </div>
            ))}
          </dl>
        )}
      </div>
      <figcaption className="flex flex-wrap justify-center gap-x-4 gap-y-1 pt-1 text-xs text-muted empty:hidden">
        {series.length > 0 && <span>{series.map(({ name }) => name).join(', ')}:</span>}
        {series.length > 0 &&
          [...legend].slice(0, colourCount).map(([id, label], index) => (
            <span key={id} className="flex items-center gap-1.5 text-ink">
              <span className="size-2.5 rounded-xs" style={{ background: colour(index) }} />
              {label}
            </span>
          ))}
        {legend.size > colourCount && <span>and {legend.size - colourCount} more, in the same colours</span>}
        {marks.length < rows.length && (
          <span>Not drawn: {rows.length - marks.length} with NULL or no finite value</span>
        )}
      </figcaption>
    </figure>
  );
}
