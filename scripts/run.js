// Runs one of the TypeScript scripts, after installing the packages if a fresh clone or a pull left any missing.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const packagesOf = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {});

const installed = packagesOf('node_modules/.package-lock.json');
const isMissing = ([folder, { version, optional }]) =>
  folder && !optional && installed[folder]?.version !== version;

if (Object.entries(packagesOf('package-lock.json')).some(isMissing)) {
  console.error('• Installing the packages');
  const command = existsSync('node_modules') ? 'install' : 'ci';
  const flags = ['--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  const { status } = spawnSync('npm', [command, ...flags], { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

process.env.NEXT_TELEMETRY_DISABLED = '1';
process.env.CHECKPOINT_DISABLE = '1';
(await import('tsx/esm/api')).register();
const [script] = process.argv.splice(2, 1);
await import(pathToFileURL(path.resolve(script)).href);
