import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { seal, unseal } from '@/lib/auth/seal';
import { getConfig } from '@/lib/config/config';
import type { Account } from '@/lib/db/types';
import { AppError } from '@/lib/errors';
import { workerAccount } from '../code/worker-account';
import type { StoredRun } from './store';

/*
 * A run needs its password after a restart: to leave the queue, to start its next table, to free its
 * reservations. Each run's key is a file of its own, deleted when the run ends, so that neither the state file
 * nor anything left in its free pages or its backups gives the password away.
 */
const keyFile = (id: string): string =>
  path.join(/*turbopackIgnore: true*/ getConfig().stateDir, 'run-keys', id);

export function sealPassword(id: string, password: string): string {
  const secret = randomBytes(32).toString('base64url');
  mkdirSync(path.dirname(keyFile(id)), { recursive: true, mode: 0o700 });
  writeFileSync(keyFile(id), secret, { mode: 0o600 });
  return seal(secret, password);
}

export function forgetPassword(id: string): void {
  rmSync(keyFile(id), { force: true });
}

export function accountOf({ id, runAs, sealedPassword }: StoredRun): Account {
  if (sealedPassword === null) {
    const account = workerAccount();
    if (account?.user === runAs) return account;
    throw new AppError('not_configured', `${runAs} is no longer the worker account.`);
  }
  try {
    return { user: runAs, password: unseal(readFileSync(keyFile(id), 'utf8'), sealedPassword) };
  } catch {
    throw new AppError(
      'not_configured',
      'The key to its password is no longer in the state folder. Run it again.',
    );
  }
}
