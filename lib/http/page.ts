import { cookies, headers } from 'next/headers';
import { notFound, redirect } from 'next/navigation';
import { contextOf } from '@/lib/auth/open';
import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import type { Db } from '@/lib/db/types';
import { isAppError } from '@/lib/errors';
import { decodeSegment, withParameters } from '@/lib/links';
import { cookieName, signedInDb } from './credentials';
import { contextWithTable } from './fresh';
import { pagePathHeader } from './page-headers';

export type TableParams = Promise<{ schema: string; table: string }>;

async function forPage<T>(load: (db: Db) => Promise<T>): Promise<T> {
  const requestHeaders = await headers();
  try {
    // A page is drawn again after an action has signed in, and only `cookies` has the new token then.
    return await load(await signedInDb((await cookies()).get(cookieName())?.value));
  } catch (error) {
    if (!isAppError(error)) throw error;
    if (error.code === 'not_found') notFound();
    const next = requestHeaders.get(pagePathHeader);
    redirect(
      withParameters(error.code === 'unauthenticated' ? '/sign-in' : '/unavailable', {
        next: next === '/' ? null : next,
      }),
    );
  }
}

/** Leaves for the sign-in page, or for the one that says why the database cannot be used. */
export function pageContext(): Promise<Context> {
  return forPage((db) => contextOf(db));
}

export async function pageTable(params: TableParams): Promise<{ context: Context; table: Table }> {
  const { schema, table } = await params;
  return forPage((db) => contextWithTable(db, decodeSegment(schema), decodeSegment(table)));
}
