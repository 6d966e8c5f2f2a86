import { getConfig } from '@/lib/config/config';
import { fingerprint } from '@/lib/db/pool';
import type { Account, Db } from '@/lib/db/types';
import { AppError, isAppError } from '@/lib/errors';
import { log } from '@/lib/log';
import { singleton } from '@/lib/singleton';
import { openDb } from './open';

const windowMs = 60_000;

/** A whole lab may share one address. */
const accountsPerAddress = 10;

interface Attempts {
  failures: number;
  /** Guesses that the database has not answered yet count too, but a script's parallel requests only once. */
  pending: Set<string>;
}

const attempts = singleton('sign-in-attempts', () => new Map<string, Attempts>());

/** Connects with a password that someone has just offered, unless too many were wrong in the last minute. */
export async function tryAccount(account: Account, address: string | null): Promise<Db> {
  const { server, signIn } = getConfig();
  const guess = fingerprint(server, account);
  // Servers ignore the end of a long name and some its case, so such spellings share one count.
  const limits = new Map([
    [`user ${account.user.toLowerCase().trim().slice(0, 32)}`, signIn.attemptsPerMinute],
  ]);
  if (address) limits.set(`address ${address}`, signIn.attemptsPerMinute * accountsPerAddress);

  for (const [key, limit] of limits) {
    const { failures = 0, pending } = attempts.get(key) ?? {};
    const otherGuesses = (pending?.size ?? 0) - Number(pending?.has(guess) ?? false);
    if (failures + otherGuesses >= limit) {
      throw new AppError('rate_limited', 'Too many wrong passwords. Wait a minute, then try again.');
    }
  }

  const change = (update: (entry: Attempts) => void): void => {
    for (const key of limits.keys()) {
      const entry = attempts.get(key) ?? { failures: 0, pending: new Set() };
      update(entry);
      if (entry.failures > 0 || entry.pending.size > 0) attempts.set(key, entry);
      else attempts.delete(key);
    }
  };

  change((entry) => entry.pending.add(guess));
  try {
    return await openDb(account);
  } catch (error) {
    if (isAppError(error, 'unauthenticated')) {
      // Not the name: people type their password into that field.
      log.warn({ address }, 'sign-in refused');
      change((entry) => entry.failures++);
      setTimeout(() => change((entry) => entry.failures--), windowMs).unref();
    }
    throw error;
  } finally {
    change((entry) => entry.pending.delete(guess));
  }
}
