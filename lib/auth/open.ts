import { getCatalog } from '@/lib/catalog/cache';
import type { Context } from '@/lib/catalog/context';
import { getConfig } from '@/lib/config/config';
import { connect } from '@/lib/db/connect';
import type { Account, Db } from '@/lib/db/types';

/** A revoked grant must outlast both a connection and a catalog read through it, so each gets half the time. */
const halfRecheckSeconds = (): number => getConfig().signIn.recheckSeconds / 2;

/** The configured database, as this account. */
export function openDb(account: Account): Promise<Db> {
  const { server, database } = getConfig();
  return connect(server, account, { ...database, recheckSeconds: halfRecheckSeconds() });
}

export async function contextOf(db: Db, maxCatalogAgeMs = Infinity): Promise<Context> {
  return { db, catalog: await getCatalog(db, Math.min(maxCatalogAgeMs, halfRecheckSeconds() * 1000)) };
}

export async function openContext(account: Account): Promise<Context> {
  return contextOf(await openDb(account));
}
