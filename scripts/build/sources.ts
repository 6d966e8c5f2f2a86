import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';

const BUILT_FROM = ['app', 'components', 'lib', 'prisma', 'public', 'scripts/build'];

export function filesUnder(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((file) => path.join(folder, file))
    .filter((file) => statSync(file).isFile())
    .sort();
}

export function productFiles(): string[] {
  return BUILT_FROM.flatMap(filesUnder).filter(
    (file) => !/\.test\.tsx?$|^lib\/state\/generated\//.test(file),
  );
}

/** Changes when a build would. */
export function sourceHash(): string {
  const hash = createHash('sha256');
  const atRoot = readdirSync('.').filter((file) => /\.(ts|js|json)$/.test(file) && file !== 'next-env.d.ts');
  for (const file of [...atRoot, ...productFiles()]) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}
