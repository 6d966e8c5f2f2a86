import { existsSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { withLock } from './lock';
import { findProgram, run } from './process';
import { cacheDirOf, type InstallOptions } from './python-environment';

export const findConda = () => findProgram('micromamba') ?? findProgram('mamba') ?? findProgram('conda');

/** The folder of an environment that has one package of conda-forge, such as `mysql=5.7`. */
export async function condaEnvironment(
  spec: string,
  options: InstallOptions = {},
  finish?: (folder: string) => void,
): Promise<string> {
  const folder = path.join(cacheDirOf(options), 'servers', spec.replace('=', '-'));
  // An environment holds its own path, so it cannot be made elsewhere and moved in when whole.
  const marker = path.join(folder, 'complete');
  await withLock(`${folder}.lock`, async () => {
    if (existsSync(marker)) return;
    const conda = findConda();
    if (!conda)
      throw new Error(
        `${spec} comes from conda-forge, which needs micromamba, mamba or conda on the PATH. ` +
          'See https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html',
      );
    options.onProgress?.(`Fetching ${spec} from conda-forge`);
    rmSync(folder, { recursive: true, force: true });
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    await run(conda, ['create', '--yes', '--quiet', '--prefix', folder, ...channel, spec], {
      signal: options.signal,
    });
    finish?.(folder);
    writeFileSync(marker, '');
  });
  return folder;
}
