import { Slot } from 'radix-ui';
import type { ComponentProps } from 'react';
import { cn } from './cn';
import { Spinner } from './spinner';

const variants = {
  primary: 'bg-accent text-on-accent shadow-xs hover:brightness-110',
  secondary: 'border border-line-strong/70 bg-surface shadow-xs hover:bg-subtle',
  ghost: 'text-muted hover:bg-subtle hover:text-ink',
  danger: 'bg-danger text-surface shadow-xs hover:brightness-110',
};

const sizes = { sm: 'h-7 px-2', md: 'h-8 px-3', icon: 'size-7' };

export interface ButtonProps extends ComponentProps<'button'> {
  variant?: keyof typeof variants;
  size?: keyof typeof sizes;
  /** Gives the look to the only child, such as a link. */
  asChild?: boolean;
  busy?: boolean;
}

export function Button({
  variant = 'secondary',
  size = 'md',
  asChild,
  busy,
  className,
  children,
  disabled,
  ...props
}: ButtonProps) {
  const classes = cn(
    'inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md text-sm font-medium whitespace-nowrap select-none',
    'disabled:pointer-events-none disabled:opacity-50 [&_svg]:size-3.5 [&_svg]:shrink-0',
    variants[variant],
    sizes[size],
    className,
  );
  if (asChild) {
    return (
      <Slot.Root className={classes} {...props}>
        {children}
      </Slot.Root>
    );
  }
  return (
    <button
      type="button"
      className={cn(classes, busy && '[&>svg:nth-of-type(2)]:hidden')}
      disabled={disabled || busy}
      aria-busy={busy}
      {...props}
    >
      {busy && <Spinner />}
      {children}
    </button>
  );
}
