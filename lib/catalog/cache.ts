import { fingerprint } from '@/lib/db/pool';
import type { Db } from '@/lib/db/types';
import { singleton } from '@/lib/singleton';
import { loadCatalog } from './load';
import type { Catalog } from './types';

/** A catalog is read again in the background once it is this old, or 50 times as old as it took to read. */
const shortestRefreshMs = 5000;
const refreshPerLoadTime = 50;
/** For the request that finds the catalog due, so that the two do not compete. */
const headStartMs = 300;
const forgetAfterMs = 10 * 60_000;

interface Entry {
  current?: { catalog: Catalog; readAt: number; loadMs: number };
  loading?: { catalog: Promise<Catalog>; readAt: number };
  planned?: NodeJS.Timeout;
  expiry?: NodeJS.Timeout;
}

/** By credentials, so that no account is ever given another's catalog. */
const entries = singleton('catalogs', () => new Map<string, Entry>());

function reload(db: Db, key: string, entry: Entry): Promise<Catalog> {
  const readAt = performance.now();
  const catalog = loadCatalog(db)
    .then((loaded) => {
      if (readAt >= (entry.current?.readAt ?? 0)) {
        entry.current = { catalog: loaded, readAt, loadMs: performance.now() - readAt };
      }
      return loaded;
    })
    .finally(() => {
      if (entry.loading?.catalog === catalog) entry.loading = undefined;
    });
  entry.loading = { catalog, readAt };
  clearTimeout(entry.expiry);
  entry.expiry = setTimeout(() => entries.delete(key), forgetAfterMs).unref();
  return catalog;
}

function reloadSoon(db: Db, key: string, entry: Entry): void {
  entry.planned ??= setTimeout(() => {
    entry.planned = undefined;
    // A failure here shows when the catalog has grown too old to be used.
    if (!entry.loading) reload(db, key, entry).catch(() => undefined);
  }, headStartMs).unref();
}

/** The account's catalog as it was at most `maxAgeMs` ago. */
export function getCatalog(db: Db, maxAgeMs: number): Promise<Catalog> {
  const key = fingerprint(db.server, db.account);
  const entry = entries.get(key) ?? {};
  entries.set(key, entry);
  const now = performance.now();
  const { current, loading } = entry;
  if (current && now - current.readAt <= maxAgeMs) {
    const refreshMs = Math.min(
      maxAgeMs / 2,
      Math.max(shortestRefreshMs, current.loadMs * refreshPerLoadTime),
    );
    if (!loading && now - current.readAt > refreshMs) reloadSoon(db, key, entry);
    return Promise.resolve(current.catalog);
  }
  return loading && now - loading.readAt <= maxAgeMs ? loading.catalog : reload(db, key, entry);
}
