import type { AppError, ErrorCode } from '@/lib/errors';
import { connectionFailure, serverFailure } from '../failures';
import type { ServerSettings } from '../types';

/** By SQLSTATE, or by its class, which is the first two characters. */
const codeOfState: Record<string, ErrorCode> = {
  '08': 'database_unavailable',
  '22': 'bad_value',
  '23': 'bad_value',
  '23001': 'has_dependents',
  '23505': 'duplicate',
  '25006': 'forbidden',
  '28': 'unauthenticated',
  '3D000': 'database_unavailable',
  '3F000': 'not_found',
  '40': 'conflict',
  '42501': 'forbidden',
  '42703': 'not_found',
  '42P01': 'not_found',
  '53300': 'database_unavailable',
  '54': 'too_large',
  '55P03': 'conflict',
  '57': 'database_unavailable',
  '57014': 'timeout',
  P0001: 'bad_value',
};

interface PostgresError {
  severity?: string;
  code?: string;
  message: string;
  constraint?: string;
  column?: string;
}

export function postgresFailure(server: ServerSettings, error: unknown, statement = ''): AppError {
  const { severity, code: state, message, constraint, column } = error as PostgresError;
  if (severity === undefined || state === undefined) return connectionFailure(server, error);
  // One state stands for both ends of a foreign key.
  const brokenReference = /^\s*DELETE/i.test(statement) ? 'has_dependents' : 'missing_parent';
  const code = state === '23503' ? brokenReference : (codeOfState[state] ?? codeOfState[state.slice(0, 2)]);
  return serverFailure(code ?? 'database_error', {
    serverCode: state,
    serverMessage: message,
    constraint,
    attribute: column,
  });
}
