import { randomBytes } from 'node:crypto';
import { AppError, isAppError } from '@/lib/errors';
import { log } from '@/lib/log';

/** The error to show. What we did not foresee is logged, and shown only by a reference into the log. */
export function reportFailure(error: unknown, where: string): AppError {
  if (isAppError(error)) {
    if (error.status >= 500)
      log.warn({ where, code: error.code, serverCode: error.details?.serverCode }, 'request failed');
    return error;
  }
  if (
    error instanceof Error &&
    (error.name === 'AbortError' || error.name === 'ResponseAborted' || error.message === 'aborted')
  ) {
    return new AppError('cancelled', 'The request was abandoned.');
  }
  const reference = randomBytes(4).toString('hex');
  log.error({ where, reference, err: error }, 'unexpected failure');
  if (process.env.NODE_ENV !== 'production') console.error(error);
  return new AppError(
    'internal',
    `Pipedeck ran into a fault of its own. Its log has the details under ${reference}.`,
  );
}
