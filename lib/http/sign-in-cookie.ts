import { cookies } from 'next/headers';
import { signIn, signOut } from '@/lib/auth/sign-ins';
import type { Account } from '@/lib/db/types';
import { clientAddress, cookieName, cookieOptions, tokenOf } from './credentials';

export async function beginSignIn(
  account: Account,
  headers: Headers,
): Promise<{ user: string; expiresAt: string }> {
  const { token, expiresAt } = await signIn(account, clientAddress(headers));
  const previous = tokenOf(headers);
  if (previous) await signOut(previous);
  (await cookies()).set(cookieName(), token, cookieOptions(headers, expiresAt));
  return { user: account.user, expiresAt: expiresAt.toISOString() };
}

export async function endSignIn(headers: Headers): Promise<void> {
  const token = tokenOf(headers);
  if (token) await signOut(token);
  (await cookies()).set(cookieName(), '', cookieOptions(headers, new Date(0)));
}
