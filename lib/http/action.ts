import { headers } from 'next/headers';
import type { z } from 'zod';
import { contextOf } from '@/lib/auth/open';
import type { Context } from '@/lib/catalog/context';
import type { ErrorBody } from '@/lib/errors';
import { assertSameOrigin, signedInDb, tokenOf } from './credentials';
import { reportFailure } from './failure';
import { validate } from './input';

/** Failures are returned, since Next hides the message of whatever an action throws. */
export type ActionResult<Data> = { ok: true; data: Data } | { ok: false; error: ErrorBody };

/** A server action that needs no account. */
export function publicAction<Schema extends z.ZodType, Data>(
  schema: Schema,
  handler: (input: z.output<Schema>, headers: Headers) => Promise<Data>,
): (input: z.input<Schema>) => Promise<ActionResult<Data>> {
  return async (input) => {
    try {
      const requestHeaders = await headers();
      assertSameOrigin(requestHeaders);
      return { ok: true, data: await handler(validate(schema, input), requestHeaders) };
    } catch (error) {
      return { ok: false, error: reportFailure(error, 'server action').toJSON() };
    }
  };
}

export function action<Schema extends z.ZodType, Data>(
  schema: Schema,
  handler: (input: z.output<Schema>, context: Context) => Promise<Data>,
): (input: z.input<Schema>) => Promise<ActionResult<Data>> {
  return publicAction(schema, async (input, requestHeaders) =>
    handler(input, await contextOf(await signedInDb(tokenOf(requestHeaders)))),
  );
}
