import { chmodSync, chownSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '@/lib/errors';
import { run } from './process';
import type { Recipe } from './recipe';

const NOBODY = 65534;

/** PostgreSQL refuses to run as root. */
const identity = () => (process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY, cwd: '/' } : undefined);

export const postgresRecipe: Recipe = {
  async initialize({ installation, folder, admin, disposable, signal }, dataDir) {
    const passwordFile = path.join(folder, 'password');
    writeFileSync(passwordFile, admin.password, { mode: 0o600 });
    mkdirSync(dataDir, { mode: 0o700 });
    if (identity()) {
      chmodSync(folder, 0o711);
      for (const file of [passwordFile, dataDir]) chownSync(file, NOBODY, NOBODY);
    }
    const args = [`--pgdata=${dataDir}`, `--username=${admin.user}`, `--pwfile=${passwordFile}`];
    const settings = [
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
      ...(disposable ? ['--no-sync'] : []),
    ];
    // As in most labs, text sorts by language and not by bytes.
    const collation = ['--locale-provider=icu', '--icu-locale=en-US'];
    const initdb = (more: string[]) =>
      run(path.join(path.dirname(installation.program), 'initdb'), [...args, ...settings, ...more], {
        ...identity(),
        signal,
      });
    try {
      await initdb(collation).catch((error) =>
        /ICU/.test(messageOf(error)) ? initdb([]) : Promise.reject(error),
      );
    } catch (error) {
      if (!identity() || !/EACCES|Permission denied/.test(messageOf(error))) throw error;
      throw new Error(
        `PostgreSQL does not run as root, and the user "nobody" cannot reach ${folder} or ${installation.program}. ` +
          'Run this as another user, or from a folder that all users may enter.',
        { cause: error },
      );
    } finally {
      rmSync(passwordFile);
    }
  },

  launch({ disposable }, dataDir, port) {
    const settings = [
      'listen_addresses=127.0.0.1',
      'unix_socket_directories=',
      'max_connections=300',
      ...(disposable ? ['fsync=off', 'synchronous_commit=off', 'full_page_writes=off'] : []),
    ];
    return {
      args: ['-D', dataDir, '-p', String(port), ...settings.flatMap((setting) => ['-c', setting])],
      options: { ...identity(), env: { ...process.env, LC_ALL: 'C' } },
    };
  },

  // On SIGTERM it would wait for every client to leave.
  stopSignal: 'SIGINT',
};
