import { defaultRangeExtractor, useVirtualizer, type Range } from '@tanstack/react-virtual';
import { useCallback, useEffect, useLayoutEffect, useRef, type RefObject } from 'react';
import { rowHeight } from './grid-table';

/** What the server assumes of the screen when it draws the first rows. */
export const assumedViewport = { width: 1200, height: 900 };
const rowsAhead = 40;

/** Where the last grid was left, so that Back from a row's page returns to that row. */
let lastPlace = { listing: '', top: 0, left: 0 };

export interface Paging {
  /** Changes when the rows are those of another restriction or sort. */
  listing: string;
  /** The rows begin at the end of the result, and more are put before them. */
  fromEnd: boolean;
  /** Null while there is nothing to load, or something is loading. */
  loadBefore: (() => unknown) | null;
  loadAfter: (() => unknown) | null;
}

/** The indexes of the rows to draw. The focused one is always among them, as assistive technology points at it. */
export function useGridScroll(
  scroller: RefObject<HTMLDivElement | null>,
  count: number,
  focusedRow: number | null,
  { listing, fromEnd, loadBefore, loadAfter }: Paging,
): number[] {
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 10,
    initialRect: assumedViewport,
    useFlushSync: false,
    rangeExtractor: useCallback(
      (range: Range) => {
        const indexes = defaultRangeExtractor(range);
        if (focusedRow === null || focusedRow >= range.count || indexes.includes(focusedRow)) return indexes;
        return [...indexes, focusedRow].sort((a, b) => a - b);
      },
      [focusedRow],
    ),
  });
  const indexes = virtualizer.getVirtualIndexes();

  const shown = useRef<{ listing: string; count: number }>(null);
  useLayoutEffect(() => {
    const element = scroller.current;
    const before = shown.current;
    shown.current = { listing, count };
    if (!element) return;
    if (!before) {
      if (lastPlace.listing === listing) element.scrollTo(lastPlace);
    } else if (before.listing !== listing) element.scrollTo({ top: fromEnd ? element.scrollHeight : 0 });
    else if (fromEnd) element.scrollBy({ top: (count - before.count) * rowHeight });

    const remember = () => (lastPlace = { listing, top: element.scrollTop, left: element.scrollLeft });
    element.addEventListener('scroll', remember, { passive: true });
    return () => element.removeEventListener('scroll', remember);
  }, [listing, count, fromEnd, scroller]);

  const firstInView = virtualizer.range?.startIndex;
  useEffect(() => {
    // Read from the element, since the virtualizer learns of a jump only after this has run.
    const { scrollTop = 0, clientHeight = 0 } = scroller.current ?? {};
    if (scrollTop + clientHeight > (count - rowsAhead) * rowHeight && loadAfter) loadAfter();
    else if (scrollTop < rowsAhead * rowHeight) loadBefore?.();
  }, [firstInView, count, loadAfter, loadBefore, scroller]);

  return indexes;
}
