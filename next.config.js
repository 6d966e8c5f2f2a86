/** @type {import('next').NextConfig} */
export default {
  output: 'standalone',
  outputFileTracingRoot: import.meta.dirname,
  turbopack: { root: import.meta.dirname },
  // These load native code or threads by path, which bundling would break.
  serverExternalPackages: ['@libsql/client', '@prisma/adapter-libsql', 'libsql', 'pino'],
  allowedDevOrigins: ['127.0.0.1'],
  devIndicators: false,
  agentRules: false,
  poweredByHeader: false,
  images: { unoptimized: true },
  // A browser asks for this whenever a page has no icon of its own: for a stored file, or between two pages.
  rewrites: async () => [{ source: '/favicon.ico', destination: '/icon.svg' }],
  // `npm test` checks the types itself, and someone waiting for the demo should not wait for that too.
  typescript: { ignoreBuildErrors: process.env.PIPEDECK_SKIP_TYPES === '1' },
  // The installed package is never written to.
  experimental: { isrFlushToDisk: false, agentUpgrade: false },
};
