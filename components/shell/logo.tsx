import { cn } from '@/components/ui/cn';

export function Logo({ className }: { className?: string }) {
  return (
    <span className={cn('inline-flex items-center gap-2 text-base font-semibold tracking-tight', className)}>
      <span aria-hidden className="size-[1.5em] bg-[url(/icon.svg)] bg-contain" />
      Pipedeck
    </span>
  );
}
