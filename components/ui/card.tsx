import type { ReactNode } from 'react';
import { cn } from './cn';

interface CardProps {
  title?: ReactNode;
  actions?: ReactNode;
  className?: string;
  /** Leaves the body unpadded, for a table or list. */
  flush?: boolean;
  children?: ReactNode;
}

export function Card({ title, actions, className, flush, children }: CardProps) {
  return (
    <section
      aria-label={typeof title === 'string' ? title : undefined}
      className={cn('min-w-0 overflow-clip rounded-lg border bg-surface', className)}
    >
      {title && (
        <div className="flex min-h-10 flex-wrap items-center gap-2 border-b px-3 py-1.5">
          <h2 className="mr-auto flex min-w-0 items-center gap-2 font-semibold">{title}</h2>
          {actions}
        </div>
      )}
      {flush ? children : <div className="p-3">{children}</div>}
    </section>
  );
}
