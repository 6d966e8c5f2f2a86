import { NextResponse, type NextRequest } from 'next/server';
import { contentSecurityPolicy, nonceHeader, pagePathHeader } from '@/lib/http/page-headers';

export function proxy(request: NextRequest): NextResponse {
  const nonce = btoa(crypto.randomUUID());
  const policy = contentSecurityPolicy(nonce);
  const headers = new Headers(request.headers);
  // Next takes the nonce for its own scripts from the policy on the request.
  headers.set('content-security-policy', policy);
  headers.set(nonceHeader, nonce);
  headers.set(pagePathHeader, request.nextUrl.pathname + request.nextUrl.search);
  return NextResponse.next({
    request: { headers },
    headers: {
      'content-security-policy': policy,
      'x-frame-options': 'DENY',
      'x-content-type-options': 'nosniff',
      // Addresses hold restrictions, and so values from the lab's rows.
      'referrer-policy': 'same-origin',
    },
  });
}

// Next cuts off the body of a request that passes through here at 10 MB, so the API and server actions do not.
export const config = {
  matcher: [
    {
      source: '/((?!api/|_next/static/|icon.svg|favicon.ico).*)',
      missing: [{ type: 'header', key: 'next-action' }],
    },
  ],
};
