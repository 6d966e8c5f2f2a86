import { createHash, randomBytes } from 'node:crypto';
import { getConfig } from '@/lib/config/config';
import type { Account, Db } from '@/lib/db/types';
import { AppError, isAppError } from '@/lib/errors';
import { log } from '@/lib/log';
import { singleton } from '@/lib/singleton';
import { getState } from '@/lib/state/client';
import { tryAccount } from './attempts';
import { openDb } from './open';
import { seal, unseal } from './seal';

interface Stored {
  user: string;
  sealedPassword: string;
  expiresAt: Date;
}

/** Spares each request a read of the state file. */
const remembered = singleton('sign-ins', () => new Map<string, Promise<Stored | null>>());

const idOf = (token: string): string => createHash('sha256').update(token).digest('base64url');

/** The token is the only key to the stored password, and only the browser keeps it. */
export async function signIn(
  account: Account,
  address: string | null,
): Promise<{ token: string; expiresAt: Date }> {
  await tryAccount(account, address);
  const token = randomBytes(32).toString('base64url');
  const expiresAt = new Date(Date.now() + getConfig().signIn.expiryHours * 3_600_000);
  const state = await getState();
  await state.signIn.deleteMany({ where: { expiresAt: { lt: new Date() } } });
  remembered.clear();
  await state.signIn.create({
    data: { id: idOf(token), user: account.user, sealedPassword: seal(token, account.password), expiresAt },
  });
  log.info({ user: account.user, address }, 'signed in');
  return { token, expiresAt };
}

export async function signOut(token: string): Promise<void> {
  await (await getState()).signIn.deleteMany({ where: { id: idOf(token) } });
  remembered.delete(idOf(token));
}

function findSignIn(id: string): Promise<Stored | null> {
  let found = remembered.get(id);
  if (!found) {
    found = getState().then((state) => state.signIn.findUnique({ where: { id } }));
    remembered.set(id, found);
    const forget = (): boolean => remembered.delete(id);
    found.then((stored) => stored ?? forget(), forget);
  }
  return found;
}

export async function resumeSignIn(token: string): Promise<Db> {
  const stored = await findSignIn(idOf(token));
  if (!stored || stored.expiresAt.getTime() <= Date.now()) {
    throw new AppError('unauthenticated', 'Your sign-in has ended. Sign in again.');
  }
  try {
    return await openDb({ user: stored.user, password: unseal(token, stored.sealedPassword) });
  } catch (error) {
    if (!isAppError(error, 'unauthenticated')) throw error;
    await signOut(token);
    throw new AppError(
      'unauthenticated',
      'The database no longer accepts the password you signed in with. Sign in again.',
    );
  }
}
