'use client';

import { useLinkStatus } from 'next/link';
import type { ComponentProps, ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { Link } from '@/components/ui/link';
import { Spinner } from '@/components/ui/spinner';

function IconOrSpinner({ icon }: { icon: ReactNode }) {
  return useLinkStatus().pending ? <Spinner /> : icon;
}

export function SidebarLink({
  active,
  icon,
  className,
  children,
  ...props
}: ComponentProps<typeof Link> & { active: boolean; icon: ReactNode }) {
  return (
    <Link
      aria-current={active ? 'page' : undefined}
      className={cn(
        'flex h-7 min-w-0 items-center gap-2 rounded-md px-2 -outline-offset-2 max-md:h-9 [&_svg]:size-3.5 [&_svg]:shrink-0',
        active ? 'bg-accent-soft font-medium text-accent' : 'hover:bg-line/60',
        className,
      )}
      {...props}
    >
      <IconOrSpinner icon={icon} />
      <span className="truncate">{children}</span>
    </Link>
  );
}
