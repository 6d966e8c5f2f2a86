import { AppError } from '@/lib/errors';

export function outsideStore(store: string, path: string): AppError {
  return new AppError('forbidden', `${path} is not inside the store ${store}, so it is not opened.`);
}

export function missingFile(store: string, path: string): AppError {
  return new AppError('not_found', `The file ${path} is missing from the store ${store}.`, {
    missing: 'file',
  });
}

/** The steps of a relative path that names something below a store's location, and not the location itself. */
export function stepsInside(store: string, path: string): string[] {
  const steps = path.split('/').filter((step) => step !== '' && step !== '.');
  // Windows, and some S3 servers, also take a backslash to end a step.
  const climbs = path.split(/[\\/]/).includes('..');
  if (!steps.length || climbs || path.startsWith('/') || path.includes('\0')) throw outsideStore(store, path);
  return steps;
}
