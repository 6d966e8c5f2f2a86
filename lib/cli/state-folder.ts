import { accessSync, constants, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { wrongSetting } from '@/lib/config/parse';
import { messageOf } from '@/lib/errors';

/** A new one keeps itself out of git, since it usually lies in a pipeline's repository. */
export function prepareStateFolder(folder: string, mode = 0o700): void {
  try {
    if (mkdirSync(folder, { recursive: true, mode })) writeFileSync(path.join(folder, '.gitignore'), '*\n');
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw wrongSetting(`--state-dir: expected a folder that can be written to (${messageOf(error)})`);
  }
}
