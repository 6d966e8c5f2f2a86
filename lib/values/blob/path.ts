import { AppError } from '@/lib/errors';

// A part of a value is addressed by a JSON Pointer (RFC 6901): `/filter/band`, `/units/3`.

export function pathBelow(path: string, step: string): string {
  return `${path}/${step.replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

export function stepsOf(path: string): string[] {
  if (path === '') return [];
  if (!path.startsWith('/'))
    throw new AppError('bad_request', 'A path begins with a slash, as in /filter/band.');
  return path
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}
