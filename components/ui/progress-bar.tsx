import type { Tone } from './badge';
import { cn } from './cn';

const fills = {
  neutral: 'bg-line-strong',
  accent: 'bg-accent',
  success: 'bg-success',
  warning: 'bg-warning',
  danger: 'bg-danger',
};

interface ProgressBarProps {
  label: string;
  /** Null while it is not known. */
  value: number | null;
  max: number;
  tone?: Tone;
  /** Drawn after `value`, such as running and failed keys. */
  segments?: { value: number; tone: Tone }[];
  className?: string;
}

export function ProgressBar({
  label,
  value,
  max,
  tone = 'accent',
  segments = [],
  className,
}: ProgressBarProps) {
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={value ?? undefined}
      aria-valuemin={0}
      aria-valuemax={max}
      className={cn(
        'flex h-1.5 w-full overflow-hidden rounded-full bg-line',
        value === null && 'animate-pulse',
        className,
      )}
    >
      {[{ value: value ?? 0, tone }, ...segments].map((segment, place) => (
        <div
          key={place}
          className={cn(
            'transition-[width] duration-300',
            fills[segment.tone],
            segment.value > 0 && 'min-w-0.5',
          )}
          style={{ width: `${max > 0 ? (100 * segment.value) / max : 0}%` }}
        />
      ))}
    </div>
  );
}
