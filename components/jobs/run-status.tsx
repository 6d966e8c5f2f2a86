import { Ban, CircleAlert, CircleCheck, Clock, LoaderCircle, SkipForward } from 'lucide-react';
import { Badge } from '@/components/ui/badge';
import { isActive, type Run, type RunStep } from '@/lib/jobs/runs/types';

const looks = {
  queued: { word: 'Queued', tone: 'neutral', Icon: Clock },
  running: { word: 'Running', tone: 'accent', Icon: LoaderCircle },
  cancelling: { word: 'Cancelling', tone: 'warning', Icon: LoaderCircle },
  succeeded: { word: 'Succeeded', tone: 'success', Icon: CircleCheck },
  failed: { word: 'Failed', tone: 'danger', Icon: CircleAlert },
  cancelled: { word: 'Cancelled', tone: 'neutral', Icon: Ban },
  skipped: { word: 'Skipped', tone: 'neutral', Icon: SkipForward },
} as const;

export function StatusBadge({ of }: { of: Run | RunStep }) {
  const cancelling = 'cancelledBy' in of && of.cancelledBy !== null && isActive(of.status);
  const { word, tone, Icon } = looks[cancelling ? 'cancelling' : of.status];
  return (
    <Badge tone={tone}>
      <Icon aria-hidden className={Icon === LoaderCircle ? 'motion-safe:animate-spin' : undefined} /> {word}
    </Badge>
  );
}

export function runTitle({ schedule, request: { table, upstream, downstream } }: Run): string {
  if (schedule) return `Schedule: ${schedule}`;
  return `${table}${upstream ? ' with upstream' : ''}${downstream ? ' and everything after' : ''}`;
}

export function keysOf({ steps }: Run): { made: number; failed: number } {
  return {
    made: steps.reduce((sum, { made }) => sum + made, 0),
    failed: steps.reduce((sum, { failed }) => sum + failed, 0),
  };
}
