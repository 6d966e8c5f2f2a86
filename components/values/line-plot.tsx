'use client';

import { useTheme } from 'next-themes';
import { useEffect, useEffectEvent, useRef } from 'react';
import UPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { alignLines, type Line } from './align-lines';
import { shortNumber } from './controls';
import { seriesStyle, type Mark } from './line-marks';

interface LinePlotProps {
  label: string;
  lines: Line[];
  xLabel: string;
  mark: Mark;
  /** The width left of the plot, for plots that must line up. */
  gutter?: number;
  from: number | null;
  to: number | null;
  onZoom: (from: number | null, to: number | null) => void;
}

const colours = 8;

/** Draws what it is given. Zooming is left to the caller, which fetches that range in more detail. */
export function LinePlot({ label, lines, xLabel, mark, gutter, from, to, onZoom }: LinePlotProps) {
  const holder = useRef<HTMLDivElement>(null);
  const { resolvedTheme } = useTheme();
  const zoom = useEffectEvent(onZoom);
  const raster = mark === 'ticks';
  const height = raster ? Math.max(72, 10 + 24 * lines.length) : mark === 'steps' ? 280 : 380;

  useEffect(() => {
    const element = holder.current!;
    // Read when drawing, by which time a change of theme has reached the page.
    const colour = (token: string) => () => getComputedStyle(element).getPropertyValue(`--color-${token}`);
    const font = `11px ${getComputedStyle(element).fontFamily}`;
    const axis: UPlot.Axis = {
      font,
      stroke: colour('muted'),
      grid: { stroke: colour('line'), width: 1 },
      ticks: { show: false },
      values: (_, ticks) => ticks.map((tick) => shortNumber(tick, 12)),
    };
    const value = (_: UPlot, shown: number | null) =>
      shown === null || shown === undefined ? '–' : String(shown);
    const data = alignLines(lines);
    const byIndex = xLabel === 'index';
    const wholeSteps = Array.from({ length: 12 }, (_, power) =>
      [1, 2, 5].map((step) => step * 10 ** power),
    ).flat();

    const plot = new UPlot(
      {
        width: element.clientWidth,
        height,
        padding: [10, 24, 0, 0],
        legend: { show: !raster },
        scales: {
          x: { time: false, range: (_, min, max) => padded(from ?? min, to ?? max) },
          ...(raster && { y: { dir: -1, range: [-0.5, lines.length - 0.5] } }),
          ...(mark === 'steps' && { y: { range: (_, __, max) => [0, Math.max(1, max * 1.05)] } }),
        },
        axes: [
          {
            ...axis,
            size: 28,
            space: 80,
            label: xLabel,
            labelFont: font,
            labelSize: 16,
            ...(byIndex && { incrs: wholeSteps }),
            ...(raster && { size: 0, label: undefined, values: () => [] }),
          },
          {
            ...axis,
            size: gutter ?? ((_, ticks) => 16 + 7 * Math.max(3, ...(ticks ?? []).map((tick) => tick.length))),
            ...(mark === 'steps' && { incrs: wholeSteps }),
            ...(raster && {
              grid: { show: false },
              splits: lines.map((_, row) => row),
              values: () => lines.map((line) => (lines.length > 1 ? line.label : '')),
            }),
          },
        ],
        series: [
          { label: xLabel, value },
          ...lines.map((line, index) => ({
            label: line.label,
            value,
            ...seriesStyle(mark, colour(`chart-${(index % colours) + 1}`), index >= colours),
          })),
        ],
        cursor: {
          y: false,
          points: raster ? { show: false } : {},
          drag: { x: true, y: false, setScale: false, dist: 4 },
          dataIdx: (_, series, index) => nearestPoint(data[series]!, index),
          bind: { dblclick: () => () => (zoom(null, null), null) },
        },
        hooks: {
          setSelect: [
            (self) => {
              const { left, width } = self.select;
              if (!width) return;
              const [start, end] = [self.posToVal(left, 'x'), self.posToVal(left + width, 'x')];
              const decimals = Math.min(100, Math.max(0, 3 - Math.floor(Math.log10(end - start))));
              if (byIndex) zoom(Math.floor(start), Math.ceil(end));
              else zoom(+start.toFixed(decimals), +end.toFixed(decimals));
            },
          ],
        },
      },
      data as UPlot.AlignedData,
      element,
    );
    const resizing = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height }));
    resizing.observe(element);
    return () => {
      resizing.disconnect();
      plot.destroy();
    };
  }, [lines, xLabel, mark, raster, height, gutter, from, to, resolvedTheme]);

  return (
    <div
      ref={holder}
      role="figure"
      aria-label={label}
      style={{ minHeight: raster ? height : height + 30 }}
      className="min-w-0 overflow-hidden [&_.u-legend]:text-xs! [&_.u-legend]:tabular-nums [&_.u-select]:bg-accent/15! [&_.uplot]:font-sans!"
    />
  );
}

function padded(min: number, max: number): [number, number] {
  return min < max ? [min, max] : [min - 1, min + 1];
}

function nearestPoint(values: (number | null | undefined)[], index: number): number {
  for (let away = 0; away < 64; away++) {
    for (const near of [index - away, index + away]) if (values[near] !== undefined) return near;
  }
  return index;
}
