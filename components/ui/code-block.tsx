import type { ReactNode } from 'react';
import { cn } from './cn';
import { CopyButton } from './copy-button';

interface CodeBlockProps {
  code: string;
  label?: string;
  className?: string;
  /** The same code with links or colour. */
  children?: ReactNode;
}

export function CodeBlock({ code, label = 'Code', className, children }: CodeBlockProps) {
  return (
    <div className="relative min-w-0">
      <pre
        tabIndex={0}
        role="group"
        aria-label={label}
        className={cn(
          'overflow-auto rounded-md border bg-canvas p-3 pr-10 font-mono text-xs leading-5',
          className,
        )}
      >
        {children ?? code}
      </pre>
      <CopyButton
        text={code}
        label={`Copy ${label.toLowerCase()}`}
        className="absolute top-1.5 right-1.5 bg-canvas"
      />
    </div>
  );
}
