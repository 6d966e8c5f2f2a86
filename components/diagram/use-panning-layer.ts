import { useReactFlowStoreApi } from '@xyflow/react';
import { useLayoutEffect, type RefObject } from 'react';

/**
 * React Flow pans and zooms with one transform, so each step of a pan paints every table again. Here the viewport
 * only moves, as a layer of its own, and what is in it is scaled. A layer that was scaled too would blur.
 */
export function usePanningLayer(root: RefObject<HTMLElement | null>): void {
  const { viewportStore } = useReactFlowStoreApi();
  useLayoutEffect(() => {
    const viewport = root.current?.querySelector<HTMLElement>('.react-flow__viewport');
    if (!viewport) return;
    const follow = (): void => {
      const [x, y, zoom] = viewportStore.getState().transform;
      viewport.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
      for (const child of viewport.children) (child as HTMLElement).style.scale = String(zoom);
    };
    follow();
    return viewportStore.subscribe(follow);
  }, [root, viewportStore]);
}
