'use client';

import { useEffect, useState } from 'react';
import { useAccount } from '@/components/shell/account';

const largestKeptFile = 400_000;

function withoutLargeFiles(_: string, value: unknown): unknown {
  const { file } = Object(value) as { file?: { name?: string; base64?: string } };
  return file?.base64 && file.base64.length > largestKeptFile ? { lostFile: file.name } : value;
}

function restore<T>(key: string): T | undefined {
  try {
    return (JSON.parse(sessionStorage.getItem(key) ?? 'null') as T | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * State that outlives a reload and a new sign-in, for this account and this tab only. It is undefined until
 * something is set. Browser only: call it below `useCatalog`.
 */
export function useKeptDraft<T>(name: string) {
  const { user, server } = useAccount();
  const key = `pipedeck-draft:${JSON.stringify([server, user, name])}`;
  const [draft, setDraft] = useState(() => restore<T>(key));
  const [wasRestored, setRestored] = useState(draft !== undefined);

  useEffect(() => {
    try {
      // Removed first: if the new one does not fit, an older one must not come back in its place.
      sessionStorage.removeItem(key);
      if (draft !== undefined) sessionStorage.setItem(key, JSON.stringify(draft, withoutLargeFiles));
    } catch {
      // Storage is full or turned off. The form works without it.
    }
  }, [key, draft]);

  /** Forgets the stored copy at once, since the page may be left before the next render. */
  function discard(next?: T) {
    try {
      sessionStorage.removeItem(key);
    } catch {
      // As above.
    }
    setDraft(next);
    setRestored(false);
  }

  return { draft, setDraft, wasRestored, discard };
}
