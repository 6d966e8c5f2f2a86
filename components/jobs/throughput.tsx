'use client';

import { Card } from '@/components/ui/card';
import { cn } from '@/components/ui/cn';
import { Skeleton } from '@/components/ui/skeleton';
import { plural } from '@/lib/format';
import type { TableProgress } from '@/lib/jobs/types';
import { useActivity } from './queries';

const hourOf = (time: string): string =>
  new Date(time).toLocaleTimeString([], { hour: '2-digit', minute: '2-digit' });

function paceText(perMinute: number): string {
  return perMinute >= 1
    ? `${plural(Math.round(perMinute), 'key')} a minute`
    : `${+(perMinute * 60).toPrecision(2)} keys an hour`;
}

export function Throughput({ tables }: { tables: TableProgress[] }) {
  const { data, error } = useActivity();
  const hours = data?.throughput ?? [];
  const made = Math.round(hours.reduce((sum, hour) => sum + hour.made, 0));
  const peak = Math.max(...hours.map((hour) => hour.made), 1);
  const perMinute = tables.reduce(
    (sum, table) => sum + (table.secondsLeft === null ? 0 : (table.perMinute ?? 0)),
    0,
  );
  const summary =
    made > 0
      ? `${plural(made, 'key')} seen to finish in the last 24 hours`
      : 'No key was seen to finish in the last 24 hours';
  return (
    <Card
      title="Throughput"
      actions={perMinute > 0 && <span className="text-muted">{paceText(perMinute)}</span>}
    >
      {!data ? (
        error ? (
          <p className="text-muted">Not known at the moment.</p>
        ) : (
          <Skeleton />
        )
      ) : (
        <p className="text-muted">{summary}.</p>
      )}
      {made > 0 && (
        <>
          <div
            role="img"
            aria-label="Keys finished in each of the last 24 hours"
            className="mt-2 flex h-14 items-end gap-0.5"
          >
            {hours.map(({ hour, made }) => (
              <div
                key={hour}
                title={`${hourOf(hour)}: about ${plural(Math.round(made), 'key')}`}
                className="flex h-full flex-1 items-end"
              >
                <div
                  className={cn('min-h-0.5 w-full rounded-t-xs', made > 0 ? 'bg-accent' : 'bg-line')}
                  style={{ height: `${(100 * made) / peak}%` }}
                />
              </div>
            ))}
          </div>
          <div aria-hidden className="mt-1 flex justify-between text-xs text-muted">
            <span>24 h ago</span>
            <span>now</span>
          </div>
        </>
      )}
    </Card>
  );
}
