import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import type { Generation } from '@/lib/catalog/types';
import { parseSettings, readJsonFile } from './parse';

const SYSTEM_SECRETS = '/run/secrets/datajoint';

export interface DataJointFile {
  path: string;
  generation: Generation;
}

const stat = (file: string) => statSync(file, { throwIfNoEntry: false });
const inside = (folder: string, name: string) => path.join(/*turbopackIgnore: true*/ folder, name);

/** 2.x looks upwards as far as the repository's root; legacy in the folder itself, then at home. */
export function findDataJointFile(workingDir: string, home: string): DataJointFile | null {
  for (let folder = workingDir; ; folder = path.dirname(folder)) {
    const file = inside(folder, 'datajoint.json');
    if (stat(file)?.isFile()) return { path: file, generation: 'modern' };
    const isRoot = ['.git', '.hg'].some((name) => existsSync(inside(folder, name)));
    if (isRoot || folder === path.dirname(folder)) break;
  }
  const file = [inside(workingDir, 'dj_local_conf.json'), inside(home, '.datajoint_config.json')].find(
    existsSync,
  );
  return file ? { path: file, generation: 'legacy' } : null;
}

export interface FileContents {
  /** By the name after `database.`. */
  database: Record<string, unknown>;
  stores: Record<string, unknown>;
}

const record = z.record(z.string(), z.unknown(), { error: 'expected an object' });

/** Keys may be nested or dotted, and a later one wins. */
export function readDataJointFile(file: string): FileContents {
  const contents: FileContents = { database: {}, stores: {} };
  for (const [key, value] of Object.entries(parseSettings(record, readJsonFile(file), file))) {
    const [group, name, attribute] = key.split('.');
    if (group !== 'database' && group !== 'stores') continue;
    if (name === undefined)
      Object.assign(contents[group], parseSettings(record, value ?? {}, `${file}: ${key}`));
    else if (attribute === undefined) contents[group][name] = value;
    else contents[group][name] = { ...(contents[group][name] as object), [attribute]: value };
  }
  return contents;
}

/** The files of 2.x's secrets folder that we have a use for, by name. */
export function readSecrets(file: string | null): Record<string, string> {
  const folder = [...(file ? [inside(path.dirname(file), '.secrets')] : []), SYSTEM_SECRETS].find(
    (candidate) => stat(candidate)?.isDirectory(),
  );
  if (!folder) return {};
  return Object.fromEntries(
    readdirSync(folder)
      .filter((name) => /^(database\.(user|password)|stores\.[^.]+\.[^.]+)$/.test(name))
      .filter((name) => stat(inside(folder, name))?.isFile())
      .map((name) => [name, readFileSync(inside(folder, name), 'utf8').trim()]),
  );
}
