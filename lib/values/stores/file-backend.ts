import { randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import { mkdir, open, opendir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { isAbsolute, relative, sep } from 'node:path';
import { AppError, isAppError } from '@/lib/errors';
import type { FolderEntry } from '@/lib/values/blob/views';
import { missingFile, outsideStore, stepsInside } from './confine';
import type { Backend } from './types';

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? 'unknown error';
const isAbsent = (error: unknown) => ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP'].includes(codeOf(error));

export function fileBackend(name: string, location: string): Backend {
  /** Says what the system said, but not where on the server the store is. */
  function failure(error: unknown, path: string): Error {
    if (isAppError(error)) return error;
    if (isAbsent(error)) return missingFile(name, path);
    return new AppError('store_unavailable', `The store ${name} cannot reach ${path} (${codeOf(error)}).`);
  }

  const root = () =>
    realpath(location).catch((error: unknown) => {
      throw new AppError(
        'store_unavailable',
        `The folder of the store ${name} cannot be opened (${codeOf(error)}).`,
      );
    });

  // DataJoint 2.x keeps a <filepath@> as it was given, which may be absolute.
  const stepsOf = (path: string) =>
    stepsInside(name, path.startsWith(location + sep) ? path.slice(location.length + 1) : path);

  /** Follows links one step at a time, so that a link out of the store tells nothing of what is there. */
  async function resolve(path: string, steps: string[], create = false): Promise<string> {
    const top = await root();
    let current = top;
    for (const step of steps) {
      if (create) await mkdir(current + sep + step).catch(ignoreExisting);
      current = await realpath(current + sep + step);
      const within = relative(top, current);
      if (within.split(sep)[0] === '..' || isAbsolute(within)) throw outsideStore(name, path);
    }
    return current;
  }

  const backend: Backend = {
    async stat(path) {
      try {
        const found = await stat(await resolve(path, stepsOf(path)));
        if (found.isDirectory()) return { folder: true };
        if (found.isFile()) return { folder: false, size: found.size };
        throw new AppError('unsupported', `${path} in the store ${name} is neither a file nor a folder.`);
      } catch (error) {
        if (isAbsent(error)) return null;
        throw failure(error, path);
      }
    },

    async *read(path, start, end) {
      if (end <= start) return;
      try {
        const flags = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
        const file = await open(await resolve(path, stepsOf(path)), flags);
        yield* file.createReadStream({ start, end: end - 1, highWaterMark: 2 ** 20 });
      } catch (error) {
        throw failure(error, path);
      }
    },

    async list(path, limit) {
      const entries: FolderEntry[] = [];
      try {
        for await (const { name: entryName } of await opendir(await resolve(path, stepsOf(path)))) {
          // A link that leads out is listed by name alone.
          const found = await backend.stat(`${path}/${entryName}`).catch(() => null);
          const bytes = found && !found.folder ? found.size : null;
          if (entries.push({ name: entryName, folder: found?.folder ?? false, bytes }) === limit) break;
        }
      } catch (error) {
        throw failure(error, path);
      }
      return entries;
    },

    async write(path, bytes) {
      const steps = stepsOf(path);
      let draft: string | undefined;
      try {
        const folder = await resolve(path, steps.slice(0, -1), true);
        draft = `${folder}${sep}.${randomBytes(8).toString('hex')}.saving`;
        await writeFile(draft, bytes, { flag: 'wx', flush: true });
        await rename(draft, folder + sep + steps.at(-1));
      } catch (error) {
        if (draft) await rm(draft, { force: true }).catch(() => undefined);
        if (isAppError(error)) throw error;
        throw new AppError('store_unavailable', `The store ${name} cannot save ${path} (${codeOf(error)}).`);
      }
    },
  };
  return backend;
}

function ignoreExisting(error: unknown): void {
  if (codeOf(error) !== 'EEXIST') throw error;
}
