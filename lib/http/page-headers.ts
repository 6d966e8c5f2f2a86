/** Set by proxy.ts on the way in, since a layout is told neither. */
export const pagePathHeader = 'x-pipedeck-path';
export const nonceHeader = 'x-pipedeck-nonce';

export function contentSecurityPolicy(nonce: string): string {
  // In development React rebuilds server stack traces with eval.
  const development = process.env.NODE_ENV === 'development' ? " 'unsafe-eval'" : '';
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}' 'strict-dynamic' 'wasm-unsafe-eval'${development}`,
    // The grid, the diagram and the plots place their elements with inline styles.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' blob: data:",
    "font-src 'self' data:",
    "worker-src 'self' blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** Where to go after signing in: a page of ours, never another site. */
export function localPath(next: unknown): string {
  const base = 'http://pipedeck.invalid';
  if (typeof next !== 'string' || !next.startsWith('/') || !URL.canParse(next, base)) return '/';
  const url = new URL(next, base);
  return url.origin === base && !url.pathname.startsWith('//') ? url.pathname + url.search : '/';
}
