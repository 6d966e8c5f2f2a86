import { AppError, type ErrorBody } from '@/lib/errors';
import type { ActionResult } from '@/lib/http/action';
import { withParameters, type Parameters } from '@/lib/links';

export const signInEndedEvent = 'pipedeck:sign-in-ended';

export interface RequestOptions {
  query?: Parameters;
  method?: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** A file is sent as it is, anything else as JSON. */
  body?: unknown;
  signal?: AbortSignal;
}

export function apiUrl(path: string, query?: Parameters): string {
  const added = withParameters('', query);
  return `/api/v1${path}${path.includes('?') ? added.replace('?', '&') : added}`;
}

export function errorFrom({ code, message, details }: ErrorBody): AppError {
  if (code === 'unauthenticated') window.dispatchEvent(new Event(signInEndedEvent));
  return new AppError(code, message, details);
}

/** A successful response, for a body that is not JSON. */
export async function apiResponse(
  path: string,
  { query, method, body, signal }: RequestOptions = {},
): Promise<Response> {
  const isJson = body !== undefined && !(body instanceof Blob || body instanceof FormData);
  const response = await fetch(apiUrl(path, query), {
    method: method ?? (body === undefined ? 'GET' : 'POST'),
    headers: isJson ? { 'content-type': 'application/json' } : undefined,
    body: isJson ? JSON.stringify(body) : body,
    signal,
  }).catch((error: unknown) => {
    throw signal?.aborted
      ? error
      : new AppError('internal', 'Pipedeck cannot be reached. Check the connection and try again.');
  });
  if (response.ok) return response;
  const answer = (await response.json().catch(() => null)) as { error?: ErrorBody } | null;
  if (answer?.error) throw errorFrom(answer.error);
  if ([413, 414, 431].includes(response.status))
    throw new AppError('too_large', 'The request is larger than the web server accepts.');
  throw new AppError('internal', `The web server answered ${response.status} ${response.statusText}.`);
}

/** Calls a route below /api/v1. */
export async function api<T>(path: string, options?: RequestOptions): Promise<T> {
  return (await (await apiResponse(path, options)).json()) as T;
}

/** The data of a server action, or its error thrown. */
export function unwrap<T>(result: ActionResult<T>): T {
  if (!result.ok) throw errorFrom(result.error);
  return result.data;
}
