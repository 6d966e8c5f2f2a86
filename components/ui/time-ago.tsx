'use client';

import { useSyncExternalStore } from 'react';
import { formatDuration } from '@/lib/format';

const tickMs = 10_000;

function subscribe(onTick: () => void): () => void {
  const timer = setInterval(onTick, tickMs);
  return () => clearInterval(timer);
}

const currentTick = (): number => Math.floor(Date.now() / tickMs) * tickMs;

/** For moments with a time zone, such as Pipedeck's own records. A value from the lab's tables has none. */
export function TimeAgo({ time, className }: { time: string | number | Date; className?: string }) {
  const now = useSyncExternalStore(subscribe, currentTick, () => null);
  const moment = new Date(time);
  const seconds = now === null ? null : (now - moment.getTime()) / 1000;
  const distance = formatDuration(Math.abs(seconds ?? 0));
  return (
    <time
      dateTime={moment.toISOString()}
      title={now === null ? undefined : moment.toLocaleString()}
      className={className}
    >
      {seconds === null
        ? '…'
        : Math.abs(seconds) < 45
          ? 'just now'
          : seconds > 0
            ? `${distance} ago`
            : `in ${distance}`}
    </time>
  );
}
