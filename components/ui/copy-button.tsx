'use client';

import { Check, Copy } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { messageOf } from '@/lib/errors';
import { Button, type ButtonProps } from './button';
import { copyText } from './clipboard';

const confirmationMs = 1500;

/** With children it shows them as its label; without, only an icon named by `label`. */
export function CopyButton({
  text,
  label = 'Copy',
  children,
  ...props
}: ButtonProps & { text: string | (() => string); label?: string }) {
  const [copied, setCopied] = useState(false);
  const copy = (): void => {
    copyText(typeof text === 'string' ? text : text()).then(
      () => {
        setCopied(true);
        setTimeout(() => setCopied(false), confirmationMs);
      },
      (error: unknown) => toast.error(messageOf(error)),
    );
  };
  const look = children
    ? ({ size: 'sm' } as const)
    : ({ size: 'icon', variant: 'ghost', 'aria-label': label, title: label } as const);
  return (
    <Button {...look} {...props} onClick={copy}>
      {copied ? <Check className="text-success" /> : <Copy />}
      {children}
    </Button>
  );
}
