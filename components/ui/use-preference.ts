import { useCallback, useSyncExternalStore } from 'react';

const listeners = new Set<() => void>();
/** Stands in for storage where the browser refuses it. */
const unsaved = new Map<string, string>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function read(key: string): string | null {
  try {
    return unsaved.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

/** A matter of taste that this browser remembers and links do not carry. Null until it is set. */
export function usePreference(name: string): [string | null, (value: string) => void] {
  const key = `pipedeck.${name}`;
  const value = useSyncExternalStore(
    subscribe,
    () => read(key),
    () => null,
  );
  const set = useCallback(
    (next: string) => {
      try {
        localStorage.setItem(key, next);
      } catch {
        unsaved.set(key, next);
      }
      for (const listener of listeners) listener();
    },
    [key],
  );
  return [value, set];
}
