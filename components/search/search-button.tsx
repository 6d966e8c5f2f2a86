'use client';

import { Search } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { useEffect, useState, useSyncExternalStore } from 'react';
import { Kbd } from '@/components/ui/kbd';
import { SearchPalette } from './search-palette';

const neverChanges = () => () => undefined;

/** Opens the search, as does Ctrl+K or Cmd+K on any page. */
export function SearchButton() {
  const [open, setOpen] = useState(false);
  const onMac = useSyncExternalStore(
    neverChanges,
    () => /Mac|iPhone|iPad/.test(navigator.userAgent),
    () => false,
  );

  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      if (
        !(event.ctrlKey || event.metaKey) ||
        event.altKey ||
        event.shiftKey ||
        event.key?.toLowerCase() !== 'k'
      )
        return;
      event.preventDefault();
      setOpen((wasOpen) => !wasOpen);
    };
    addEventListener('keydown', onKeyDown, { capture: true });
    return () => removeEventListener('keydown', onKeyDown, { capture: true });
  }, []);

  return (
    <Dialog.Root open={open} onOpenChange={setOpen}>
      <Dialog.Trigger
        aria-label="Search"
        aria-keyshortcuts="Control+K Meta+K"
        className="flex h-8 items-center gap-2 rounded-md border bg-surface pr-1.5 pl-2 text-muted shadow-xs hover:text-ink"
      >
        <Search aria-hidden className="size-3.5" /> Search
        <Kbd aria-hidden className="ml-auto">
          {onMac ? '⌘ K' : 'Ctrl K'}
        </Kbd>
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-50 bg-black/40" />
        <Dialog.Content
          aria-describedby={undefined}
          className="fixed top-[10dvh] left-1/2 z-50 w-[calc(100vw-1.5rem)] max-w-2xl -translate-x-1/2 overflow-clip rounded-xl border bg-surface shadow-float outline-none"
        >
          <Dialog.Title className="sr-only">Search the pipeline</Dialog.Title>
          <SearchPalette onLeave={() => setOpen(false)} />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
