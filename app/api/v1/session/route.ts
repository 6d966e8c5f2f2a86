import { z } from 'zod';
import { accountSchema } from '@/lib/http/credentials';
import { publicRoute, route } from '@/lib/http/route';
import { beginSignIn, endSignIn } from '@/lib/http/sign-in-cookie';

export const GET = route(
  {
    summary: 'Tell who is signed in, and to which server',
    response: z.object({ user: z.string(), server: z.object({ product: z.string(), version: z.string() }) }),
  },
  ({ context: { db } }) => ({
    user: db.account.user,
    server: { product: db.dialect.product, version: db.dialect.version },
  }),
);

export const POST = publicRoute(
  {
    summary: 'Sign in with a database account and set the cookie',
    body: accountSchema,
    maxBodyBytes: 16 * 1024,
    response: z.object({ user: z.string(), expiresAt: z.string() }),
  },
  ({ body, request }) => beginSignIn(body, request.headers),
);

export const DELETE = publicRoute({ summary: 'Sign out', response: z.object({}) }, async ({ request }) => {
  await endSignIn(request.headers);
  return {};
});
