import type { ContextRow } from '@/lib/query/types';

/** A cookie, so that the server can restrict the first page of rows. It ends with the browser's session. */
export const contextCookie = 'pipedeck_context';

export function printContext(user: string, row: ContextRow): string {
  return JSON.stringify({ user, ...row });
}

/** Null unless this account set it. */
export function readContext(user: string, text: string | undefined): ContextRow | null {
  try {
    const { user: owner, table, key } = JSON.parse(text ?? '') as ContextRow & { user: string };
    const isKey = Object.values(key).every((value) => value === null || typeof value !== 'object');
    return owner === user && typeof table === 'string' && isKey ? { table, key } : null;
  } catch {
    return null;
  }
}
