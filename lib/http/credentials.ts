import { createHash } from 'node:crypto';
import { z } from 'zod';
import { tryAccount } from '@/lib/auth/attempts';
import { resumeSignIn } from '@/lib/auth/sign-ins';
import { getConfig } from '@/lib/config/config';
import type { Db } from '@/lib/db/types';
import { AppError } from '@/lib/errors';

export const accountSchema = z.object({
  user: z.string().trim().min(1, 'Give the name of a database account.').max(128),
  password: z.string().max(1024),
});

/** Cookies are shared between the ports of a host, so each installation has its own name. */
export function cookieName(): string {
  return `pipedeck-${createHash('sha256').update(getConfig().stateDir).digest('hex').slice(0, 8)}`;
}

export function cookieOptions(headers: Headers, expires: Date) {
  const overHttps =
    headers.get('origin')?.startsWith('https:') ?? getConfig().web.publicUrl?.startsWith('https:');
  // Lax, so that a link from a chat or an e-mail opens signed in.
  return { httpOnly: true, sameSite: 'lax', secure: overHttps ?? false, path: '/', expires } as const;
}

export function tokenOf(headers: Headers): string | undefined {
  return new RegExp(`(?:^|;\\s*)${cookieName()}=([\\w-]+)`).exec(headers.get('cookie') ?? '')?.[1];
}

/** `pipedeck serve` puts the socket's address here, unless a trusted proxy has said whose request it is. */
export function clientAddress(headers: Headers): string | null {
  return headers.get('x-forwarded-for')?.split(',').at(-1)?.trim() ?? null;
}

export function signedInDb(token: string | undefined): Promise<Db> {
  if (token) return resumeSignIn(token);
  return Promise.reject(
    new AppError('unauthenticated', 'Sign in, or use HTTP Basic with a database account.'),
  );
}

/** By HTTP Basic, or else by the sign-in cookie. */
export function authenticate(headers: Headers): Promise<Db> {
  const basic = /^Basic +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1];
  if (!basic) return signedInDb(tokenOf(headers));
  const [user = '', ...password] = Buffer.from(basic, 'base64').toString('utf8').split(':');
  return tryAccount({ user, password: password.join(':') }, clientAddress(headers));
}

/** Refuses a write that a page of another site, or of another port of this host, made a browser send. */
export function assertSameOrigin(headers: Headers): void {
  const site = headers.get('sec-fetch-site');
  const origin = headers.get('origin');
  const { publicUrl, trustProxy } = getConfig().web;
  const ownHosts = [
    headers.get('host'),
    publicUrl && new URL(publicUrl).host,
    trustProxy && headers.get('x-forwarded-host'),
  ];
  // Browsers send Sec-Fetch-Site only to HTTPS and localhost; programs send neither header.
  const isOwn = site
    ? site === 'same-origin' || site === 'none'
    : origin === null || (URL.canParse(origin) && ownHosts.includes(new URL(origin).host));
  if (!isOwn) throw new AppError('forbidden', 'This request came from a page of another site.');
}
