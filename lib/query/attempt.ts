import { isAppError, type AppError } from '@/lib/errors';

/** The result, or the refusal, of reading something that a person typed or a link carried. */
export function attempt<T>(work: () => T): T | AppError {
  try {
    return work();
  } catch (error) {
    if (isAppError(error)) return error;
    throw error;
  }
}

export function orElse<T>(work: () => T, fallback: T): T {
  const result = attempt(work);
  return isAppError(result) ? fallback : result;
}

export function refusalOf(work: () => unknown): AppError | null {
  const result = attempt(work);
  return isAppError(result) ? result : null;
}
