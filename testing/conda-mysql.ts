import { existsSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Installation } from '@/lib/servers/installations';
import { withLock } from '@/lib/servers/lock';
import { findProgram, run } from '@/lib/servers/process';
import { cacheDirOf } from '@/lib/servers/python-environment';

/** Debian has no MySQL, so it comes from conda-forge. */
const PACKAGES = { mysql57: 'mysql=5.7', mysql: 'mysql-server=8.0' };

export async function condaMysql(name: keyof typeof PACKAGES): Promise<Installation> {
  const folder = path.join(cacheDirOf({}), 'servers', PACKAGES[name].replace('=', '-'));
  // An environment holds its own path, so it cannot be made elsewhere and moved in when whole.
  const marker = path.join(folder, 'complete');
  await withLock(`${folder}.lock`, async () => {
    if (existsSync(marker)) return;
    const installer = findProgram('micromamba') ?? findProgram('mamba') ?? findProgram('conda');
    if (!installer)
      throw new Error(
        'The tests take MySQL from conda-forge, which needs micromamba, mamba or conda on the PATH. ' +
          'See https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html',
      );
    rmSync(folder, { recursive: true, force: true });
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    await run(installer, ['create', '--yes', '--quiet', '--prefix', folder, ...channel, PACKAGES[name]]);
    // The build of 5.7 looks for its error messages at the top of the environment.
    if (name === 'mysql57') symlinkSync('share/mysql/english/errmsg.sys', path.join(folder, 'errmsg.sys'));
    writeFileSync(marker, '');
  });
  return { engine: 'mysql', program: path.join(folder, 'bin', 'mysqld') };
}
