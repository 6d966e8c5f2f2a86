import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { build as bundle, type BuildOptions } from 'esbuild';
import { readIfThere } from '@/lib/servers/lock';
import { run } from '@/lib/servers/process';
import { thirdPartyLicences } from './licences';
import { sourceHash } from './sources';
import { assembleWeb } from './web';

/** Threads are started by path, so each is a file of its own in dist/. */
const THREADS = {
  'value-worker': 'lib/values/blob/worker.ts',
};

const forNode: BuildOptions = {
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  minify: true,
  keepNames: true,
  external: ['libsql', 'pg-native'],
  logLevel: 'error',
  // The CommonJS packages in a bundle expect to find `require`.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
};

export async function generateStateClient(): Promise<void> {
  await run('node_modules/.bin/prisma', ['generate']);
}

/** Makes dist/, unless it was made from these very sources. */
export async function build(
  onProgress: (message: string) => void,
  { checkTypes = true } = {},
): Promise<void> {
  const hash = sourceHash();
  if (readIfThere('dist/source-hash') === hash && existsSync('lib/state/generated')) return;
  onProgress('Building Pipedeck, which takes a minute or two');
  await generateStateClient();
  const env = {
    ...process.env,
    NODE_ENV: 'production' as const,
    ...(!checkTypes && { PIPEDECK_SKIP_TYPES: '1' }),
  };
  await run('node_modules/.bin/next', ['build'], { env });

  const draft = '.next/dist';
  rmSync(draft, { recursive: true, force: true });
  assembleWeb(`${draft}/web`);
  await bundle({ ...forNode, entryPoints: ['lib/cli/main.ts'], splitting: true, outdir: `${draft}/cli` });
  await bundle({ ...forNode, entryPoints: THREADS, outdir: draft, outExtension: { '.js': '.mjs' } });
  writeFileSync(`${draft}/THIRD-PARTY-LICENSES.txt`, thirdPartyLicences());
  writeFileSync(`${draft}/source-hash`, hash);
  rmSync('dist', { recursive: true, force: true });
  renameSync(draft, 'dist');
}
