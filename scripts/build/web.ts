import { cpSync, existsSync, mkdirSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { filesUnder } from './sources';

const STANDALONE = path.resolve('.next/standalone');

const LEFT_OUT = [
  // Native, and so installed for the user's own machine.
  /^node_modules\/(libsql|@libsql\/(linux|darwin|win32)-[^/]+)$/,
  // Traced, but used only in development or by parts of Next that are turned off.
  /^node_modules\/(@img|sharp|typescript|tsx|esbuild|@esbuild|thread-stream\/test)$/,
  /\/capsize-font-metrics\.json$|\.(map|nft\.json)$/,
  // The links, which `replaceLinks` sees to, and a large package that is reached through its link alone.
  /^\.next\/node_modules$|^node_modules\/@prisma\/client$/,
];

/** Turns Next's standalone output into a folder that survives `npm pack` and runs on any system. */
export function assembleWeb(target: string): void {
  for (const folder of ['.next', 'node_modules'])
    cpSync(path.join(STANDALONE, folder), path.join(target, folder), {
      recursive: true,
      filter: (source) => !LEFT_OUT.some((pattern) => pattern.test(path.relative(STANDALONE, source))),
    });
  cpSync('.next/static', path.join(target, '.next/static'), { recursive: true });
  if (existsSync('public')) cpSync('public', path.join(target, 'public'), { recursive: true });
  writeFileSync(path.join(target, 'package.json'), '{ "private": true }\n');
  replaceLinks(path.join(STANDALONE, '.next/node_modules'), path.join(target, '.next/node_modules'));

  const native = filesUnder(target).filter((file) => file.endsWith('.node'));
  if (native.length)
    throw new Error(`The build would run only on this kind of machine: ${native.join(', ')}`);
}

/** Next reaches each external package through a link, and a package cannot hold links. */
function replaceLinks(source: string, target: string): void {
  if (!existsSync(source)) return;
  for (const entry of readdirSync(source, { withFileTypes: true })) {
    const [from, to] = [path.join(source, entry.name), path.join(target, entry.name)];
    if (entry.isDirectory()) {
      replaceLinks(from, to);
    } else if (path.basename(realpathSync(from)) === 'libsql') {
      mkdirSync(to, { recursive: true });
      writeFileSync(path.join(to, 'index.js'), "module.exports = require('libsql');\n");
    } else {
      rmSync(to, { force: true });
      cpSync(realpathSync(from), to, { recursive: true });
    }
  }
}
