import type { ReactNode } from 'react';
import { Logo } from './logo';

interface DoorwayProps {
  title: string;
  description: string;
  below?: ReactNode;
  children: ReactNode;
}

/** The frame of the pages that stand outside the shell. */
export function Doorway({ title, description, below, children }: DoorwayProps) {
  return (
    <main className="grid min-h-dvh place-items-center bg-[radial-gradient(var(--color-line)_1px,transparent_1px)] bg-size-[20px_20px] p-4">
      <div className="flex w-full max-w-sm flex-col gap-5">
        <Logo className="self-center text-xl" />
        <div className="overflow-clip rounded-xl border bg-surface shadow-float">
          <div className="p-6">
            <h1 className="text-lg font-semibold tracking-tight">{title}</h1>
            <p className="mb-5 text-muted">{description}</p>
            {children}
          </div>
          {below}
        </div>
      </div>
    </main>
  );
}
