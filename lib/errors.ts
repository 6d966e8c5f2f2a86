/** Every code the API can answer with, and its HTTP status. Codes are part of the API: add, never rename. */
const statusOfCode = {
  bad_request: 400,
  bad_restriction: 400,
  bad_value: 400,
  unknown_attribute: 400,
  ambiguous: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  duplicate: 409,
  missing_parent: 409,
  has_dependents: 409,
  not_configured: 409,
  too_large: 413,
  damaged: 422,
  unsupported: 422,
  rate_limited: 429,
  cancelled: 499,
  internal: 500,
  database_error: 500,
  store_unavailable: 502,
  database_unavailable: 503,
  timeout: 504,
} as const;

export type ErrorCode = keyof typeof statusOfCode;
export const errorCodes = Object.keys(statusOfCode) as ErrorCode[];

/** An error as it travels to the browser or an API client. */
export interface ErrorBody {
  code: ErrorCode;
  message: string;
  details?: Record<string, unknown>;
}

/** A failure whose message is written for the person who caused it. */
export class AppError extends Error {
  override readonly name = 'AppError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details?: Record<string, unknown>,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }

  get status(): number {
    return statusOfCode[this.code];
  }

  toJSON(): ErrorBody {
    return { code: this.code, message: this.message, ...(this.details && { details: this.details }) };
  }
}

/** Goes by name, since Next loads this module once for each bundle and `instanceof` fails between them. */
export function isAppError(error: unknown, code?: ErrorCode): error is AppError {
  return error instanceof Error && error.name === 'AppError' && (!code || (error as AppError).code === code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
