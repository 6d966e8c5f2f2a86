import type { ComponentProps } from 'react';
import { cn } from './cn';

/** A short, plain table: give it `thead` and `tbody` with `Th` and `Td`. */
export function SimpleTable({ label, className, children }: ComponentProps<'table'> & { label: string }) {
  return (
    // Focusable, so that it can be scrolled by keyboard.
    <div
      tabIndex={0}
      role="group"
      aria-label={label}
      className={cn('relative overflow-auto -outline-offset-2', className)}
    >
      <table
        aria-label={label}
        className="w-full border-separate border-spacing-0 [&_tbody_tr:last-child>*]:border-b-0"
      >
        {children}
      </table>
    </div>
  );
}

export function Th({ numeric, className, ...props }: ComponentProps<'th'> & { numeric?: boolean }) {
  return (
    <th
      scope="col"
      className={cn(
        'sticky top-0 h-8 border-b bg-subtle px-3 text-left text-xs font-medium whitespace-nowrap text-muted',
        numeric && 'text-right',
        className,
      )}
      {...props}
    />
  );
}

export function Td({ numeric, className, ...props }: ComponentProps<'td'> & { numeric?: boolean }) {
  return (
    <td
      className={cn('h-8 border-b px-3 py-1', numeric && 'text-right tabular-nums', className)}
      {...props}
    />
  );
}
