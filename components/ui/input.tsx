'use client';

import { cloneElement, isValidElement, useId, type ComponentProps, type ReactNode } from 'react';
import { cn } from './cn';

export const inputClasses = cn(
  'h-8 w-full min-w-0 rounded-md border border-line-strong bg-surface px-2 text-sm text-ink placeholder:text-muted',
  'focus-visible:-outline-offset-1 disabled:bg-subtle disabled:text-muted aria-invalid:border-danger',
);

export function Input({ className, ...props }: ComponentProps<'input'>) {
  return <input className={cn(inputClasses, className)} {...props} />;
}

export function Textarea({ className, ...props }: ComponentProps<'textarea'>) {
  return <textarea className={cn(inputClasses, 'h-auto min-h-16 py-1.5', className)} {...props} />;
}

export function Select({ className, ...props }: ComponentProps<'select'>) {
  return <select className={cn(inputClasses, 'px-1.5', className)} {...props} />;
}

export function Checkbox({ className, label, ...props }: ComponentProps<'input'> & { label?: ReactNode }) {
  const box = (
    <input
      type="checkbox"
      className={cn('size-3.5 shrink-0 accent-accent', !label && className)}
      {...props}
    />
  );
  if (!label) return box;
  return (
    <label className={cn('inline-flex min-h-6 items-center gap-2', className)}>
      {box}
      {label}
    </label>
  );
}

interface FieldProps {
  label: ReactNode;
  hint?: ReactNode;
  error?: ReactNode;
  /** The control's id, where the control is not the only child. */
  htmlFor?: string;
  className?: string;
  children: ReactNode;
}

/** Labels its control, and ties the hint and the error to it. */
export function Field({ label, hint, error, htmlFor, className, children }: FieldProps) {
  const ownId = useId();
  const control = !htmlFor && isValidElement<ComponentProps<'input'>>(children) ? children : null;
  const id = htmlFor ?? control?.props.id ?? ownId;
  const describedBy = error ? `${id}-error` : hint ? `${id}-hint` : undefined;
  return (
    <div className={cn('flex flex-col gap-1', className)}>
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      {control
        ? cloneElement(control, {
            id,
            'aria-describedby': describedBy,
            'aria-invalid': error ? true : undefined,
          })
        : children}
      {error && (
        <p id={`${id}-error`} role="alert" className="text-xs text-danger">
          {error}
        </p>
      )}
      {hint && (
        <p id={`${id}-hint`} className="text-xs text-muted">
          {hint}
        </p>
      )}
    </div>
  );
}
