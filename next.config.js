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
  // Types are checked by `npm test`; a build that checked them again would take twice as long.
  typescript: { ignoreBuildErrors: true },
  // The installed package is never written to.
  experimental: { isrFlushToDisk: false, agentUpgrade: false },
};
