import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { condaEnvironment } from '@/lib/servers/conda';
import type { Installation } from '@/lib/servers/installations';

/** Debian has no MySQL, so it comes from conda-forge. */
const PACKAGES = { mysql57: 'mysql=5.7', mysql: 'mysql-server=8.0' };

export async function condaMysql(name: keyof typeof PACKAGES): Promise<Installation> {
  const folder = await condaEnvironment(PACKAGES[name], {}, (root) => {
    // The build of 5.7 looks for its error messages at the top of the environment.
    if (name === 'mysql57') symlinkSync('share/mysql/english/errmsg.sys', path.join(root, 'errmsg.sys'));
  });
  return { engine: 'mysql', program: path.join(folder, 'bin', 'mysqld') };
}
