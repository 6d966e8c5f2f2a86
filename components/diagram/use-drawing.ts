import { useEffect, useState } from 'react';
import { drawingOf, type Drawing } from '@/lib/diagram/drawing';
import type { Direction } from '@/lib/diagram/layout/types';
import { measureScene } from '@/lib/diagram/measure';
import type { Scene } from '@/lib/diagram/scene';
import { requestLayout } from './layout-client';

export interface DrawingState {
  /** The last one that was finished. It stays on screen while the next is laid out. */
  drawing?: Drawing;
  pending: boolean;
  error?: unknown;
  retry: () => void;
}

export function useDrawing(scene: Scene, direction: Direction, frames = true): DrawingState {
  const [drawing, setDrawing] = useState<Drawing>();
  const [failure, setFailure] = useState<{ scene: Scene; direction: Direction; error: unknown }>();
  const failed = failure?.scene === scene && failure.direction === direction;

  useEffect(() => {
    if (failed) return;
    const controller = new AbortController();
    const { signal } = controller;
    requestLayout(measureScene(scene, direction, frames), signal).then(
      (layout) => signal.aborted || setDrawing(drawingOf(scene, layout, direction)),
      (error: unknown) => signal.aborted || setFailure({ scene, direction, error }),
    );
    return () => controller.abort();
  }, [scene, direction, frames, failed]);

  return {
    drawing,
    pending: !failed && (drawing?.scene !== scene || drawing.direction !== direction),
    error: failed ? failure.error : undefined,
    retry: () => setFailure(undefined),
  };
}
