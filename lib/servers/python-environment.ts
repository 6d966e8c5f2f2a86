import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { packageRoot } from '@/lib/config/package-root';
import { readIfThere, withLock } from './lock';
import { findProgram, run } from './process';

export interface InstallOptions {
  /** Where downloads are kept; `.cache` in the checkout unless given. */
  cacheDir?: string;
  onProgress?: (message: string) => void;
  signal?: AbortSignal;
}

export const cacheDirOf = (options: InstallOptions) => options.cacheDir ?? path.join(packageRoot(), '.cache');

/**
 * The Python of an environment that has python/requirements/<name>.txt.
 * It is installed on first use, and again when that file changes.
 */
export async function pythonEnvironment(name: string, options: InstallOptions = {}): Promise<string> {
  const { signal, onProgress } = options;
  const requirements = path.join(packageRoot(), 'python', 'requirements', `${name}.txt`);
  const wanted = readFileSync(requirements, 'utf8');
  const folder = path.join(cacheDirOf(options), 'python', name);
  const python = path.join(folder, 'bin', 'python');
  const stamp = path.join(folder, 'requirements.txt');
  const isReady = () => existsSync(python) && readIfThere(stamp) === wanted;
  if (isReady()) return python;

  await withLock(`${folder}.lock`, async () => {
    if (isReady()) return;
    onProgress?.(`Installing the Python environment "${name}", which takes about a minute`);
    // Without a stamp the last attempt was cut short, and pip would trust what it left half written.
    if (!existsSync(python) || !existsSync(stamp)) {
      rmSync(folder, { recursive: true, force: true });
      await run(await findPython(), ['-m', 'venv', folder], { signal });
    }
    rmSync(stamp, { force: true });
    const flags = ['--disable-pip-version-check', '--no-input', '--prefer-binary'];
    // For flags that pip does not take from a requirements file, such as --no-deps.
    flags.push(...(/^# pip: (.+)$/m.exec(wanted)?.[1]?.split(' ') ?? []));
    await run(python, ['-m', 'pip', 'install', ...flags, '-r', requirements], { signal });
    writeFileSync(stamp, wanted);
  });
  return python;
}

async function findPython(): Promise<string> {
  const check = 'import sys, venv, ensurepip; assert sys.version_info >= (3, 10)';
  for (const name of ['python3', 'python3.13', 'python3.12', 'python3.11', 'python3.10', 'python']) {
    const python = findProgram(name);
    if (
      python &&
      (await run(python, ['-c', check]).then(
        () => true,
        () => false,
      ))
    )
      return python;
  }
  throw new Error(
    'Python 3.10 or later, with its venv module, is needed. On Debian or Ubuntu: sudo apt-get install python3-venv',
  );
}
