'use client';

import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ErrorBody } from '@/lib/errors';
import { Button } from './button';
import { Notice } from './notice';

interface ErrorPanelProps {
  /** An AppError, its JSON form, or anything thrown. */
  error: unknown;
  title?: ReactNode;
  onRetry?: () => void;
  /** Another way out, such as clearing the restriction. */
  action?: ReactNode;
  className?: string;
}

export function ErrorPanel({ error, title, onRetry, action, className }: ErrorPanelProps) {
  const { message = String(error), details } = (error ?? {}) as Partial<ErrorBody>;
  const serverMessage = typeof details?.serverMessage === 'string' ? details.serverMessage : null;
  const retry = onRetry && (
    <Button size="sm" onClick={() => onRetry()}>
      <RotateCw /> Try again
    </Button>
  );
  return (
    <Notice
      tone="danger"
      title={title}
      className={className}
      action={
        (retry || action) && (
          <>
            {action}
            {retry}
          </>
        )
      }
    >
      <p>{serverMessage ? message.replace(` (${serverMessage})`, '') : message}</p>
      {serverMessage && (
        <details className="mt-1 text-xs">
          <summary className="text-muted">What the database said</summary>
          <p className="mt-1 font-mono">{serverMessage}</p>
        </details>
      )}
    </Notice>
  );
}
