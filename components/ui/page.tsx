import type { ReactNode } from 'react';
import { cn } from './cn';

/** A page that scrolls as a document. The grid and the diagram fill their area instead. */
export function Page({ className, children }: { className?: string; children: ReactNode }) {
  return (
    <div className="relative min-h-0 flex-1 overflow-y-auto">
      <div className={cn('mx-auto flex max-w-6xl flex-col gap-4 p-4 sm:p-6', className)}>{children}</div>
    </div>
  );
}

interface PageHeaderProps {
  title: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
}

export function PageHeader({ title, description, actions }: PageHeaderProps) {
  return (
    <div className="flex flex-wrap items-start gap-x-4 gap-y-2">
      <div className="min-w-0 flex-1 basis-56">
        <h1 className="flex flex-wrap items-center gap-2 text-lg font-semibold tracking-tight wrap-anywhere">
          {title}
        </h1>
        {description && <div className="text-muted">{description}</div>}
      </div>
      {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
    </div>
  );
}
