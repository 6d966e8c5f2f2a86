import { useReactFlow, useReactFlowStoreApi, useViewportStore } from '@xyflow/react';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { Drawing } from '@/lib/diagram/drawing';
import { centreOf } from '@/lib/diagram/layout/geometry';
import type { Rect } from '@/lib/diagram/layout/types';

/** The point in the middle of the screen, and the zoom: the same place on a screen of any size. */
export type Place = [x: number, y: number, zoom: number];

export const zoomLimits = { min: 0.02, max: 2.5 };
const largestFit = 1.15;
const readableZoom = 0.64;
const comfortableZoom = 0.78;
const margin = 36;

interface CameraOptions {
  drawing: Drawing;
  /** Where the link says to look. */
  place: Place | null;
  /** What matters most, when not everything can be read at once. */
  subject?: Rect;
  onMoved: (place: Place | null) => void;
}

export interface Camera {
  /** Until it is, whatever was drawn would have to be drawn again at another zoom. */
  isAimed: boolean;
  zoomTo: (rect: Rect) => void;
  fit: () => void;
  zoomBy: (factor: number) => void;
  /** Pans as little as it takes, and zooms in if names cannot be read. */
  reveal: (rect: Rect) => void;
  /** Reports where the user has moved to. */
  remember: () => void;
}

export function useCamera({ drawing, place, subject, onMoved }: CameraOptions): Camera {
  const flow = useReactFlow();
  const { viewportStore } = useReactFlowStoreApi();
  const width = useViewportStore((state) => state.width);
  const height = useViewportStore((state) => state.height);
  const framed = useRef<Drawing['layout']>(undefined);

  const [isAimed, setAimed] = useState(false);

  const current = (): Place => {
    const [x, y, zoom] = viewportStore.getState().transform;
    return [(width / 2 - x) / zoom, (height / 2 - y) / zoom, zoom];
  };
  const moveTo = ([x, y, zoom]: Place, animate = true): void => {
    const still =
      !animate || drawing.nodes.length > 200 || matchMedia('(prefers-reduced-motion: reduce)').matches;
    const viewport = { x: width / 2 - x * zoom, y: height / 2 - y * zoom, zoom };
    void flow
      .setViewport(viewport, { duration: still ? 0 : 220, interpolate: 'linear' })
      .then(() => setAimed(true));
  };
  const fitting = (rect: Rect): Place => {
    const zoom = Math.min(largestFit, (width - 2 * margin) / rect.width, (height - 2 * margin) / rect.height);
    const { x, y } = centreOf(rect);
    return [x, y, Math.max(zoom, zoomLimits.min)];
  };
  const whole = (): Place => fitting({ x: 0, y: 0, width: drawing.width, height: drawing.height });
  const best = (): Place => {
    if (!subject || whole()[2] >= readableZoom) return whole();
    const [x, y, largest] = fitting(subject);
    const zoom = Math.min(largest, comfortableZoom);
    // Centred on the subject, but not so far as to look past the drawing's end.
    const within = (wanted: number, screen: number, size: number): number => {
      const half = Math.min(size / 2, (screen / 2 - margin) / zoom);
      return Math.min(size - half, Math.max(half, wanted));
    };
    return [within(x, width, drawing.width), within(y, height, drawing.height), zoom];
  };

  // A new layout is framed afresh. A new size, as when the panel opens, is too, until the user has moved.
  const frame = useEffectEvent(() => {
    const isNew = framed.current !== drawing.layout;
    if (isNew || !place) moveTo(place ?? best(), !isNew);
    else if (subject && subject.width < width / 4) reveal(subject);
    framed.current = drawing.layout;
  });
  const ready = flow.viewportInitialized && width > 0;
  useEffect(() => {
    if (ready) frame();
  }, [ready, drawing.layout, width, height]);

  function reveal(rect: Rect): void {
    const [x, y, zoom] = current();
    const centre = centreOf(rect);
    if (zoom < readableZoom / 2) return moveTo([centre.x, centre.y, comfortableZoom]);
    const within = (now: number, wanted: number, screen: number, size: number): number => {
      const slack = Math.max(0, (screen / 2 - margin) / zoom - size / 2);
      return Math.min(wanted + slack, Math.max(wanted - slack, now));
    };
    const next: Place = [
      within(x, centre.x, width, rect.width),
      within(y, centre.y, height, rect.height),
      zoom,
    ];
    if (next[0] !== x || next[1] !== y) moveTo(next);
  }

  return {
    isAimed,
    reveal,
    zoomTo: (rect) => {
      const [x, y, zoom] = fitting(rect);
      const next: Place = [x, y, Math.max(zoom, readableZoom)];
      moveTo(next);
      onMoved(next);
    },
    remember: () => onMoved(current()),
    fit: () => {
      moveTo(whole());
      onMoved(null);
    },
    zoomBy: (factor) => {
      const [x, y, zoom] = current();
      const next: Place = [x, y, Math.min(zoomLimits.max, Math.max(zoomLimits.min, zoom * factor))];
      moveTo(next);
      onMoved(next);
    },
  };
}
