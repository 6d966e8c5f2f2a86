import { readFileSync } from 'node:fs';
import path from 'node:path';
import { getConfig } from '@/lib/config/config';
import type { Account } from '@/lib/db/types';
import { AppError, messageOf } from '@/lib/errors';

/** The configured worker account, if any. Its password is read each time, so that it can be changed. */
export function workerAccount(): Account | null {
  const { runs, baseDir } = getConfig();
  if (!runs.workerAccount) return null;
  const { user, passwordFile } = runs.workerAccount;
  if (passwordFile) {
    try {
      const file = path.resolve(/*turbopackIgnore: true*/ baseDir, passwordFile);
      return { user, password: readFileSync(file, 'utf8').replace(/\r?\n$/, '') };
    } catch (error) {
      throw new AppError(
        'not_configured',
        `runs.workerAccount.passwordFile cannot be read: ${messageOf(error)}`,
      );
    }
  }
  const password = process.env.PIPEDECK_WORKER_PASSWORD;
  if (password !== undefined) return { user, password };
  throw new AppError('not_configured', 'Set runs.workerAccount.passwordFile or PIPEDECK_WORKER_PASSWORD.');
}
