'use client';

import { X } from 'lucide-react';
import { Dialog as Primitive } from 'radix-ui';
import type { ReactNode } from 'react';
import { Button } from './button';
import { cn } from './cn';

export interface DialogProps {
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
  trigger?: ReactNode;
  title: ReactNode;
  description?: ReactNode;
  footer?: ReactNode;
  /** For a dialog that holds typing: a stray click beside it does not close it. */
  persistent?: boolean;
  className?: string;
  bodyClassName?: string;
  children?: ReactNode;
}

function Panel({
  open,
  onOpenChange,
  trigger,
  title,
  description,
  footer,
  persistent,
  className,
  bodyClassName,
  children,
}: DialogProps) {
  return (
    <Primitive.Root open={open} onOpenChange={onOpenChange}>
      {trigger && <Primitive.Trigger asChild>{trigger}</Primitive.Trigger>}
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-50 bg-black/40" />
        <Primitive.Content
          {...(!description && { 'aria-describedby': undefined })}
          onInteractOutside={(event) => persistent && event.preventDefault()}
          className={cn('fixed z-50 flex flex-col bg-surface shadow-float outline-none', className)}
        >
          <div className="border-b py-3 pr-12 pl-4">
            <Primitive.Title className="text-base font-semibold wrap-anywhere">{title}</Primitive.Title>
            {description && (
              <Primitive.Description className="mt-0.5 text-muted">{description}</Primitive.Description>
            )}
          </div>
          <div className={cn('min-h-0 flex-1 overflow-auto p-4', bodyClassName)}>{children}</div>
          {footer && (
            <div className="flex flex-wrap items-center justify-end gap-2 border-t px-4 py-3">{footer}</div>
          )}
          {/* Last, so that the first field takes the focus. */}
          <Primitive.Close asChild>
            <Button variant="ghost" size="icon" aria-label="Close" className="absolute top-2.5 right-2.5">
              <X />
            </Button>
          </Primitive.Close>
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

/** Widen it with `max-w-*`. */
export function Dialog({ className, ...props }: DialogProps) {
  const place =
    'top-[7dvh] left-1/2 max-h-[86dvh] w-[calc(100vw-1.5rem)] max-w-lg -translate-x-1/2 rounded-xl border';
  return <Panel className={cn(place, className)} {...props} />;
}

export function Sheet({ side = 'right', className, ...props }: DialogProps & { side?: 'left' | 'right' }) {
  const edge = side === 'left' ? 'left-0 border-r' : 'right-0 border-l';
  return <Panel className={cn('inset-y-0 w-full max-w-xl', edge, className)} {...props} />;
}

export const DialogClose = Primitive.Close;
