#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Pipedeck needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

const bundle = new URL('../dist/cli/main.js', import.meta.url);
if (!existsSync(bundle)) {
  console.error('There is no build. Run `npm run build` first.');
  process.exit(1);
}

process.env.PIPEDECK_PACKAGE_ROOT = fileURLToPath(new URL('..', import.meta.url)).replace(/[\\/]$/, '');
const { main } = await import(bundle.href);
await main(process.argv.slice(2));
