import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

/**
 * The folder of the checkout or installed package, where `prisma/`, `python/` and `dist/` are.
 * Bundled code cannot tell from its own location, so the command passes it on in the environment.
 */
export function packageRoot(): string {
  const given = process.env.PIPEDECK_PACKAGE_ROOT;
  if (given) return given;
  for (let folder = process.cwd(); ; folder = path.dirname(folder)) {
    const file = path.join(/*turbopackIgnore: true*/ folder, 'package.json');
    if (existsSync(file) && JSON.parse(readFileSync(file, 'utf8')).name === 'pipedeck') return folder;
    if (folder === path.dirname(folder))
      throw new Error('Set PIPEDECK_PACKAGE_ROOT to the folder of Pipedeck.');
  }
}
