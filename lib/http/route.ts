import { z } from 'zod';
import { contextOf } from '@/lib/auth/open';
import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import type { AppError } from '@/lib/errors';
import { assertSameOrigin, authenticate } from './credentials';
import { reportFailure } from './failure';
import { contextWithTable } from './fresh';
import { decodeUtf8, parseJsonExactly, readBody, readQuery, validate } from './input';

export { flag } from './input';

const defaultMaxBodyBytes = 32 * 2 ** 20;
const noParameters = z.object({});

/** Both validates a request and describes the route in the OpenAPI document. */
export interface RouteSpec<Query extends z.ZodObject = z.ZodObject, Body extends z.ZodType = z.ZodType> {
  summary: string;
  description?: string;
  query?: Query;
  /** A JSON body. */
  body?: Body;
  maxBodyBytes?: number;
  /** The media types of a body that the handler reads itself. */
  accepts?: string[];
  response?: z.ZodType;
  /** The media types of a response that is not JSON. */
  produces?: string[];
}

interface Input<Query extends z.ZodObject, Body extends z.ZodType> {
  request: Request;
  params: Record<string, string>;
  query: z.output<Query>;
  body: z.output<Body>;
  /** The JSON body as it was sent. */
  bodyText: string;
  signal: AbortSignal;
}

type Answer = Promise<Response | object> | Response | object;

export interface Route {
  (request: Request, segment: { params: Promise<object> }): Promise<Response>;
  spec: RouteSpec & { isPublic: boolean };
}

function errorResponse(error: AppError, request: Request): Response {
  const headers = new Headers();
  // A browser would answer the challenge with a password dialog of its own.
  const fromBrowser = request.headers.get('user-agent')?.startsWith('Mozilla/');
  if (error.status === 401 && !fromBrowser)
    headers.set('www-authenticate', 'Basic realm="Pipedeck", charset="UTF-8"');
  if (error.status === 429) headers.set('retry-after', '60');
  return Response.json({ error }, { status: error.status, headers });
}

function defineRoute<Query extends z.ZodObject, Body extends z.ZodType, Extra>(
  spec: RouteSpec<Query, Body> & { isPublic: boolean },
  admit: (request: Request, params: Record<string, string>) => Promise<Extra>,
  handler: (input: Input<Query, Body> & Extra) => Answer,
): Route {
  async function answer(request: Request, params: Record<string, string>): Promise<Response> {
    if (request.method !== 'GET' && request.method !== 'HEAD') assertSameOrigin(request.headers);
    const extra = await admit(request, params);
    const query = readQuery((spec.query ?? noParameters) as Query, new URL(request.url).searchParams);
    const bodyText = spec.body
      ? decodeUtf8(await readBody(request, spec.maxBodyBytes ?? defaultMaxBodyBytes))
      : '';
    const body = (spec.body && validate(spec.body, parseJsonExactly(bodyText || '{}'))) as z.output<Body>;
    const result = await handler({
      request,
      params,
      query,
      body,
      bodyText,
      signal: request.signal,
      ...extra,
    });
    return result instanceof Response ? result : Response.json(result);
  }

  const handle = async (request: Request, segment: { params: Promise<object> }): Promise<Response> => {
    const params = ((await segment.params) ?? {}) as Record<string, string>;
    const response = await answer(request, params).catch((error: unknown) =>
      errorResponse(reportFailure(error, spec.summary), request),
    );
    if (!response.headers.has('cache-control')) response.headers.set('cache-control', 'private, no-store');
    if (!response.headers.has('content-security-policy')) {
      response.headers.set('content-security-policy', "default-src 'none'; frame-ancestors 'none'; sandbox");
    }
    response.headers.set('x-content-type-options', 'nosniff');
    return response;
  };
  return Object.assign(handle, { spec });
}

/** A route that needs no account. */
export function publicRoute<
  Query extends z.ZodObject = typeof noParameters,
  Body extends z.ZodType = z.ZodUndefined,
>(spec: RouteSpec<Query, Body>, handler: (input: Input<Query, Body>) => Answer): Route {
  return defineRoute({ ...spec, isPublic: true }, () => Promise.resolve({}), handler);
}

export function route<
  Query extends z.ZodObject = typeof noParameters,
  Body extends z.ZodType = z.ZodUndefined,
>(
  spec: RouteSpec<Query, Body>,
  handler: (input: Input<Query, Body> & { context: Context }) => Answer,
): Route {
  const admit = async (request: Request) => ({
    context: await contextOf(await authenticate(request.headers)),
  });
  return defineRoute({ ...spec, isPublic: false }, admit, handler);
}

/** A route below `/tables/{schema}/{table}`. */
export function tableRoute<
  Query extends z.ZodObject = typeof noParameters,
  Body extends z.ZodType = z.ZodUndefined,
>(
  spec: RouteSpec<Query, Body>,
  handler: (input: Input<Query, Body> & { context: Context; table: Table }) => Answer,
): Route {
  const admit = async (request: Request, { schema = '', table = '' }: Record<string, string>) =>
    contextWithTable(await authenticate(request.headers), schema, table);
  return defineRoute({ ...spec, isPublic: false }, admit, handler);
}
