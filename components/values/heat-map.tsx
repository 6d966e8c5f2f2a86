'use client';

import { useEffect, useRef, useState, type PointerEvent } from 'react';
import type { Plane } from '@/lib/values/blob/views';
import { shortNumber } from './controls';
import { colourScales, paintPlane, type ColourScale } from './paint-plane';

export interface Spot {
  row: number;
  column: number;
}

interface HeatMapProps {
  label: string;
  plane: Plane;
  scale: ColourScale;
  onPoint: (spot: Spot | null) => void;
  onZoom: (window: { rows: number[] | null; columns: number[] | null }) => void;
}

const tallest = 30;

export function HeatMap({ label, plane, scale, onPoint, onZoom }: HeatMapProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [drag, setDrag] = useState<[Spot, Spot] | null>(null);
  useEffect(() => paintPlane(canvas.current!, plane, scale), [plane, scale]);

  const [height, width] = [plane.rows[1] - plane.rows[0], plane.columns[1] - plane.columns[0]];
  const spotOf = (event: PointerEvent): Spot => {
    const box = event.currentTarget.getBoundingClientRect();
    const index = (share: number, count: number) =>
      Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    return {
      row: plane.rows[0] + index((event.clientY - box.top) / box.height, height),
      column: plane.columns[0] + index((event.clientX - box.left) / box.width, width),
    };
  };
  const spanOf = (axis: keyof Spot): [number, number] => {
    const ends = drag!.map((spot) => spot[axis]);
    return [Math.min(...ends), Math.max(...ends) + 1];
  };
  const finish = () => {
    const moved = drag && (drag[0].row !== drag[1].row || drag[0].column !== drag[1].column);
    if (moved) onZoom({ rows: spanOf('row'), columns: spanOf('column') });
    setDrag(null);
  };
  const percent = (part: number, whole: number) => `${(100 * part) / whole}%`;
  // A picture keeps its proportions. Channels by samples would be a sliver, so that fills the space.
  const ratio = width / height > 3 || height / width > 3 ? 2.2 : width / height;

  return (
    <div
      className="grid grid-cols-[auto_minmax(0,1fr)_auto] gap-x-2 gap-y-1 text-xs text-muted tabular-nums"
      style={{ maxWidth: `${tallest * ratio + 8}rem` }}
    >
      <Ticks span={plane.rows} vertical />
      <div
        className="relative cursor-crosshair touch-pan-y bg-[repeating-linear-gradient(45deg,var(--color-line)_0_2px,transparent_2px_6px)] select-none"
        style={{ aspectRatio: ratio }}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          setDrag([spotOf(event), spotOf(event)]);
        }}
        onPointerMove={(event) => {
          onPoint(spotOf(event));
          if (drag) setDrag([drag[0], spotOf(event)]);
        }}
        onPointerUp={finish}
        onPointerCancel={() => setDrag(null)}
        onPointerLeave={() => onPoint(null)}
        onDoubleClick={() => onZoom({ rows: null, columns: null })}
      >
        <canvas
          ref={canvas}
          role="img"
          aria-label={label}
          className="absolute inset-0 size-full"
          // Nearest neighbour keeps cells sharp, but would drop some where there are more of them than pixels.
          style={{ imageRendering: plane.width > 1000 || plane.height > 600 ? 'auto' : 'pixelated' }}
        />
        {drag && (
          <div
            className="absolute border border-white bg-white/25"
            style={{
              top: percent(spanOf('row')[0] - plane.rows[0], height),
              height: percent(spanOf('row')[1] - spanOf('row')[0], height),
              left: percent(spanOf('column')[0] - plane.columns[0], width),
              width: percent(spanOf('column')[1] - spanOf('column')[0], width),
            }}
          />
        )}
      </div>
      <div className="flex gap-1.5">
        {plane.channels === 1 && (
          <>
            <div
              className="w-3 border"
              style={{
                background: `linear-gradient(to top, ${colourScales[scale].map((stop) => `rgb(${stop.join()})`).join()})`,
              }}
            />
            <div className="flex flex-col justify-between">
              {[plane.high, plane.high / 2 + plane.low / 2, plane.low].map((level, index) => (
                <span key={index}>{shortNumber(level, 4)}</span>
              ))}
            </div>
          </>
        )}
      </div>
      <Ticks span={plane.columns} />
    </div>
  );
}

/** Round indices, each at the middle of its cell. */
function Ticks({ span: [start, end], vertical }: { span: [number, number]; vertical?: boolean }) {
  const rough = Math.max(1, (end - start) / 5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= rough)!;
  const first = Math.ceil(start / step) * step;
  const ticks = Array.from({ length: Math.ceil((end - first) / step) }, (_, index) => first + index * step);
  return (
    <div
      aria-hidden
      className={vertical ? 'relative' : 'relative col-start-2 h-4'}
      style={vertical ? { width: `${String(end).length}ch` } : {}}
    >
      {ticks.map((tick) => (
        <span
          key={tick}
          className={vertical ? 'absolute right-0 -translate-y-1/2' : 'absolute -translate-x-1/2'}
          style={{ [vertical ? 'top' : 'left']: `${(100 * (tick - start + 0.5)) / (end - start)}%` }}
        >
          {tick}
        </span>
      ))}
    </div>
  );
}
