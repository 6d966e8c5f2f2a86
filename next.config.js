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
  // `npm test` checks the types itself, and someone waiting for the demo should not wait for that too.
  typescript: { ignoreBuildErrors: process.env.PIPEDECK_SKIP_TYPES === '1' },
  // The installed package is never written to.
  experimental: { isrFlushToDisk: false, agentUpgrade: false },
};
