import { isBlobDescription, type Value } from '@/lib/values/types';
import { cn } from './cn';
import { formatBytes } from '@/lib/format';

const markerClasses = 'rounded border border-dashed border-line-strong px-1 text-[11px] text-muted italic';

/** NULL and the empty string get markers that no stored text can look like. */
export function ValueText({ value, className }: { value: Value | undefined; className?: string }) {
  if (value === null || value === undefined)
    return <span className={cn(markerClasses, className)}>NULL</span>;
  if (value === '') return <span className={cn(markerClasses, className)}>empty</span>;
  if (!isBlobDescription(value)) return <span className={className}>{String(value)}</span>;
  const size = value.bytes === null ? '' : `, ${formatBytes(value.bytes)}`;
  return <span className={cn(markerClasses, className)}>{(value.name ?? 'blob') + size}</span>;
}
