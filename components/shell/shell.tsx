'use client';

import { MenuIcon } from 'lucide-react';
import { usePathname, useRouter } from 'next/navigation';
import { Suspense, useEffect, useState, type ReactNode } from 'react';
import { useWatchedCatalog } from '@/components/api/use-catalog';
import { RowContextChip } from '@/components/row/row-context-chip';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Logo } from './logo';
import type { Outline } from './outline';
import { PageSkeleton } from './page-skeleton';
import { Sidebar } from './sidebar';

/** When a table is declared or a grant changes, what the server drew is drawn again. */
function useRefreshOnNewCatalog(drawnVersion: string): void {
  const router = useRouter();
  const latestVersion = useWatchedCatalog()?.version;
  const isOutdated = latestVersion !== undefined && latestVersion !== drawnVersion;
  useEffect(() => {
    if (isOutdated) router.refresh();
  }, [isOutdated, latestVersion, router]);
}

export function Shell({ outline, children }: { outline: Outline; children: ReactNode }) {
  useRefreshOnNewCatalog(outline.version);
  const path = usePathname();
  // On a narrow screen the sidebar is a drawer, open only on the page where it was asked for.
  const [drawerPath, setDrawerPath] = useState<string | null>(null);
  if (drawerPath !== null && drawerPath !== path) setDrawerPath(null);
  const isDrawerOpen = drawerPath === path;

  return (
    <div
      className="flex h-dvh overflow-clip max-md:flex-col"
      onKeyDown={(event) => event.key === 'Escape' && setDrawerPath(null)}
    >
      <a
        href="#page"
        className="sr-only z-50 rounded-md bg-surface focus:not-sr-only focus:fixed focus:m-2 focus:p-2"
      >
        Skip to the page
      </a>
      <header className="flex h-11 shrink-0 items-center gap-1 border-b px-1.5 md:hidden">
        <Button
          variant="ghost"
          size="icon"
          className="size-9"
          aria-label="Menu"
          aria-expanded={isDrawerOpen}
          onClick={() => setDrawerPath(isDrawerOpen ? null : path)}
        >
          <MenuIcon className="size-4.5!" />
        </Button>
        <Logo />
      </header>
      {isDrawerOpen && (
        <div
          aria-hidden
          className="fixed inset-0 z-40 bg-black/40 md:hidden"
          onClick={() => setDrawerPath(null)}
        />
      )}
      <aside
        aria-label="Sidebar"
        className={cn(
          'flex w-56 shrink-0 flex-col border-r bg-canvas max-md:fixed max-md:inset-y-0 max-md:z-40 max-md:w-72',
          !isDrawerOpen && 'max-md:hidden',
        )}
      >
        <Sidebar schemas={outline.schemas} />
      </aside>
      <main
        id="page"
        tabIndex={-1}
        className="relative flex min-h-0 min-w-0 flex-1 flex-col bg-surface outline-none"
      >
        <RowContextChip />
        <Suspense fallback={<PageSkeleton />}>{children}</Suspense>
      </main>
    </div>
  );
}
