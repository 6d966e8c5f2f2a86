'use client';

import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { formatCount } from '@/lib/format';
import { Input, Select } from '@/components/ui/input';

/** Up to six digits, for axes and readouts. */
export function shortNumber(value: number, digits = 6): string {
  if (Number.isSafeInteger(value) && Math.abs(value) < 1e10) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size >= 1e10 || size < 1e-4 ? rounded.toExponential() : String(rounded);
}

export function Toolbar({ className, ...props }: ComponentProps<'div'>) {
  return <div className={cn('flex flex-wrap items-center gap-x-4 gap-y-2', className)} {...props} />;
}

export function Choice({ label, ...props }: ComponentProps<'select'> & { label: string }) {
  return (
    <label className="flex min-w-0 items-center gap-1.5 whitespace-nowrap text-muted">
      {label}
      <Select aria-label={label} className="h-7 w-auto max-w-56" {...props} />
    </label>
  );
}

interface NumberBoxProps {
  label: string;
  value: number | null;
  placeholder?: string;
  onChange: (value: number | null) => void;
}

/** Takes effect on Enter or on leaving it, so that half a number asks for nothing. */
export function NumberBox({ label, value, placeholder, onChange }: NumberBoxProps) {
  const commit = ({ value: typed }: HTMLInputElement) => {
    const next = typed === '' ? null : Number(typed);
    if (next !== value) onChange(next);
  };
  return (
    <Input
      key={value}
      type="number"
      step="any"
      aria-label={label}
      placeholder={placeholder}
      defaultValue={value ?? ''}
      onBlur={(event) => commit(event.currentTarget)}
      onKeyDown={(event) => event.key === 'Enter' && commit(event.currentTarget)}
      className="h-7 w-24 tabular-nums"
    />
  );
}

export function Labelled({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div className="flex items-center gap-1.5 whitespace-nowrap text-muted">
      {label}
      {children}
    </div>
  );
}

interface PagerProps {
  noun: 'row' | 'column' | 'line';
  first: number;
  size: number;
  count: number;
  onChange: (first: number) => void;
}

export function Pager({ noun, first, size, count, onChange }: PagerProps) {
  if (count <= size && first === 0) return null;
  const go = (index: number) => onChange(Math.max(0, Math.min(count - 1, Math.floor(index))));
  return (
    <Labelled label={`${noun[0]!.toUpperCase()}${noun.slice(1)}s`}>
      <NumberBox label={`First ${noun}`} value={first} onChange={(index) => go(index ?? 0)} />
      <span className="tabular-nums">
        to {formatCount(Math.min(count, first + size) - 1)} of {formatCount(count)}
      </span>
      <Button
        size="icon"
        aria-label={`Previous ${noun}s`}
        disabled={first === 0}
        onClick={() => go(first - size)}
      >
        <ChevronLeft />
      </Button>
      <Button
        size="icon"
        aria-label={`Next ${noun}s`}
        disabled={first + size >= count}
        onClick={() => go(first + size)}
      >
        <ChevronRight />
      </Button>
    </Labelled>
  );
}
