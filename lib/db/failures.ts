import { AppError, type ErrorCode } from '@/lib/errors';
import type { ServerSettings } from './types';

export interface ServerFailure {
  serverCode: string | number;
  serverMessage: string;
  constraint?: string;
  attribute?: string;
}

const sentenceOfCode: Partial<Record<ErrorCode, string>> = {
  duplicate: 'A row with these values exists already.',
  missing_parent: 'A row that this one refers to does not exist.',
  has_dependents: 'Other rows depend on this one.',
  forbidden: 'This database account is not allowed to do that.',
  bad_value: 'The database refused a value.',
  conflict: 'Someone else is changing the same rows. Nothing was changed; try again.',
  not_found: 'A table or attribute is gone from the database. Reload to see it as it is now.',
  too_large: 'That is more than the database accepts in one statement.',
  timeout: 'The query took too long and was stopped.',
  cancelled: 'The query was stopped on the database server.',
  unauthenticated: 'The database did not accept this user name and password.',
  database_unavailable: 'The database cannot serve this account now.',
};

export function serverFailure(code: ErrorCode, failure: ServerFailure): AppError {
  const sentence = sentenceOfCode[code] ?? 'The database could not run the query.';
  // A refused sign-in does not say which half was wrong, or from which host the server saw it.
  if (code === 'unauthenticated') return new AppError(code, sentence);
  return new AppError(code, `${sentence} (${failure.serverMessage})`, { ...failure });
}

export function connectionFailure(server: ServerSettings, error: unknown): AppError {
  const { code, message } = error as { code?: string; message?: string };
  return new AppError(
    'database_unavailable',
    `The database at ${server.host}:${server.port} cannot be reached (${message || code || 'no answer'}).`,
    undefined,
    { cause: error },
  );
}
