import { Badge } from '@/components/ui/badge';
import { formatDuration } from '@/lib/format';
import type { Job } from '@/lib/jobs/types';

export const ago = (seconds: number | null): string =>
  seconds === null ? '' : seconds < 5 ? 'just now' : `${formatDuration(Math.round(seconds))} ago`;

export function JobBadge({ job: { status, connection, delayed } }: { job: Job }) {
  if (status === 'error') return <Badge tone="danger">Failed</Badge>;
  if (status === 'ignore') return <Badge>Ignored</Badge>;
  if (status === 'success') return <Badge tone="success">Done</Badge>;
  if (status === 'pending') return <Badge>{delayed ? 'Scheduled for later' : 'Pending'}</Badge>;
  if (connection === 'gone')
    return (
      <Badge tone="warning" title="Its worker's connection is gone.">
        Abandoned
      </Badge>
    );
  if (connection === 'alive') return <Badge tone="accent">Running</Badge>;
  return <Badge title="This account cannot see the worker's connection.">Reserved, worker unknown</Badge>;
}
