import { defineConfig } from 'vitest/config';

const ignored = ['**/node_modules/**', '.*/**', 'dist/**'];
const withServers = { globalSetup: 'testing/global-setup.ts', testTimeout: 120_000, hookTimeout: 300_000 };

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    setupFiles: 'testing/setup.ts',
    testTimeout: 30_000,
    // Some files have nothing to run on the targets that these leave.
    passWithNoTests: Boolean(process.env.PIPEDECK_TEST_SERVER ?? process.env.PIPEDECK_TEST_TARGETS),
    // Tests spend much of their time waiting for a server or Python, so one worker per core is not too many.
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['**/*.test.{ts,tsx}'],
          exclude: [...ignored, '**/*.{db,slurm,package}.test.ts'],
        },
      },
      { extends: true, test: { name: 'db', include: ['**/*.db.test.ts'], exclude: ignored, ...withServers } },
      {
        extends: true,
        test: { name: 'slurm', include: ['**/*.slurm.test.ts'], exclude: ignored, ...withServers },
      },
      {
        extends: true,
        test: { name: 'package', include: ['**/*.package.test.ts'], exclude: ignored, ...withServers },
      },
    ],
  },
});
