import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { productFiles } from './sources';

type Lock = Record<string, { version: string; license?: string; dependencies?: Record<string, string> }>;

/** The notices of the packages that the product imports, and of theirs, since the build carries copies of them. */
export function thirdPartyLicences(): string {
  const lock: Lock = JSON.parse(readFileSync('package-lock.json', 'utf8')).packages;
  const found = new Set<string>();
  const visit = (name: string, from: string): void => {
    const folder = path.posix.join(from, 'node_modules', name);
    if (!lock[folder])
      return from ? visit(name, from.slice(0, Math.max(0, from.lastIndexOf('/node_modules/')))) : undefined;
    if (found.has(folder)) return;
    found.add(folder);
    for (const dependency of Object.keys(lock[folder].dependencies ?? {})) visit(dependency, folder);
  };

  for (const name of ['@prisma/client', 'react-dom']) visit(name, '');
  for (const file of productFiles().filter((name) => /^(app|components|lib)\/.*\.(tsx?|css)$/.test(name)))
    for (const [, name] of readFileSync(file, 'utf8').matchAll(
      /(?:from|import)[ (]'((?:@[\w.-]+\/)?[\w.-]+)/g,
    ))
      visit(name!, '');

  // Many share one text, which is then given once.
  const byText = new Map<string, string[]>();
  for (const folder of [...found].filter(existsSync).sort()) {
    const files = readdirSync(folder, { withFileTypes: true }).filter(
      (file) => file.isFile() && /^(licen[cs]e|notice|copying)/i.test(file.name),
    );
    const text = files.map(({ name }) => readFileSync(path.join(folder, name), 'utf8').trim()).join('\n\n');
    const { version, license = 'see its source' } = lock[folder]!;
    byText.set(text, [
      ...(byText.get(text) ?? []),
      `${folder.split('node_modules/').at(-1)} ${version} (${license})`,
    ]);
  }
  return [...byText]
    .map(([text, names]) => `${names.join('\n')}\n\n${text}\n`)
    .join(`\n${'-'.repeat(80)}\n\n`);
}
