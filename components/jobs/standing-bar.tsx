import { ProgressBar } from '@/components/ui/progress-bar';
import type { Standing } from './standing';

interface Props {
  label: string;
  standing: Standing;
  counting?: boolean;
  className?: string;
}

export function StandingBar({ label, standing, counting, className }: Props) {
  const room = Math.max(standing.total - standing.done, 0);
  const held = standing.running + standing.failed + standing.abandoned + standing.ignored;
  const fit = (count: number): number => (held > room ? (count * room) / held : count);
  const segments = [
    { value: fit(standing.running), tone: 'accent' },
    { value: fit(standing.failed), tone: 'danger' },
    { value: fit(standing.abandoned), tone: 'warning' },
    { value: fit(standing.ignored), tone: 'neutral' },
  ] as const;
  return (
    <ProgressBar
      label={label}
      tone="success"
      value={counting ? null : standing.done}
      max={standing.total}
      segments={[...segments]}
      className={className}
    />
  );
}
