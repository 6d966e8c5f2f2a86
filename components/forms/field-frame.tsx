import { KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';

/** What ties a control to its label, hint and error. */
export interface ControlProps {
  id?: string;
  'aria-label'?: string;
  'aria-describedby'?: string;
  'aria-invalid'?: boolean;
  'aria-required'?: boolean;
}

interface FieldFrameProps {
  id: string;
  label: string;
  /** Under the label, such as the type. */
  detail?: ReactNode;
  inKey?: boolean;
  required?: boolean;
  hint?: ReactNode;
  error?: ReactNode;
  children: (control: ControlProps) => ReactNode;
}

/** The label stands beside its control where there is room, and above it otherwise. */
export function FieldFrame({ id, label, detail, inKey, required, hint, error, children }: FieldFrameProps) {
  const describedBy = [error && `${id}-error`, hint && `${id}-hint`].filter(Boolean).join(' ');
  return (
    <div className="@container">
      <div className="grid gap-x-4 gap-y-1 @lg:grid-cols-[12rem_minmax(0,1fr)]">
        <div className="flex min-w-0 flex-wrap items-baseline gap-x-2 @lg:flex-col @lg:flex-nowrap">
          <span className="flex max-w-full items-center gap-1">
            <label htmlFor={id} className="font-medium wrap-anywhere">
              {label}
            </label>
            {required && (
              <span aria-hidden title="Required" className="text-danger">
                *
              </span>
            )}
            {inKey && (
              <KeyRound role="img" aria-label="In the primary key" className="size-3 shrink-0 text-muted" />
            )}
          </span>
          <span className="max-w-full truncate font-mono text-[11px] text-muted">{detail}</span>
        </div>
        <div className="flex min-w-0 flex-col gap-1">
          {children({
            id,
            'aria-describedby': describedBy || undefined,
            'aria-invalid': error ? true : undefined,
            'aria-required': required || undefined,
          })}
          {error && <FieldError id={`${id}-error`}>{error}</FieldError>}
          {hint && (
            <p id={`${id}-hint`} className="text-xs wrap-anywhere text-muted">
              {hint}
            </p>
          )}
        </div>
      </div>
    </div>
  );
}

export function FieldError({ id, children }: { id: string; children: ReactNode }) {
  return (
    <p id={id} role="alert" className="text-xs wrap-anywhere text-danger">
      {children}
    </p>
  );
}
