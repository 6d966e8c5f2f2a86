import { LoaderCircle } from 'lucide-react';
import { cn } from './cn';

/** Give a label where no text beside it says what is going on. */
export function Spinner({ className, label }: { className?: string; label?: string }) {
  const naming = label ? { role: 'status', 'aria-label': label } : { 'aria-hidden': true };
  return <LoaderCircle {...naming} className={cn('size-3.5 shrink-0 animate-spin', className)} />;
}
