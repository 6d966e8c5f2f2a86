import type { Tier } from './types';

const words = '[a-z][a-z0-9]*(?:_[a-z][a-z0-9]*)*';

// MATLAB can share a database between packages by putting `prefix/` before each name.
const namePattern = new RegExp(`^((\\w+/)?(#|__|_)?(${words}))(?:__(${words}))?$`);

const tierOfPrefix: Record<string, Tier> = { '': 'manual', '#': 'lookup', _: 'imported', __: 'computed' };

const camelCase = (name: string): string =>
  name.replace(/(?:^|_)([a-z])/g, (_, letter: string) => letter.toUpperCase());

export interface TableName {
  tier: Tier;
  className: string;
  /** The SQL name of a part's master. */
  masterName: string | null;
}

export function readTableName(name: string): TableName {
  const [, masterName, folder = '', prefix = '', base, part] = namePattern.exec(name) ?? [];
  if (masterName === undefined || base === undefined)
    return { tier: 'unknown', className: name, masterName: null };
  const className = folder + camelCase(base);
  return part === undefined
    ? { tier: tierOfPrefix[prefix] ?? 'unknown', className, masterName: null }
    : { tier: 'part', className: `${className}.${camelCase(part)}`, masterName };
}

export function isHiddenTableName(name: string): boolean {
  return /^(\w+\/)?~/.test(name);
}
