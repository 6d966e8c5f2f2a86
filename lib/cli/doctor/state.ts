import { accessSync, constants, existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { about, type Finding } from './finding';

const { ok, problem } = about('State');

/** Looks without creating: a folder made by whoever runs the doctor might shut out the service's user. */
export function checkStateFolder(stateDir: string): Finding {
  let nearest = stateDir;
  while (!existsSync(nearest)) nearest = path.dirname(nearest);
  try {
    accessSync(nearest, constants.W_OK);
    if (statSync(nearest).isDirectory())
      return ok(nearest === stateDir ? stateDir : `${stateDir} will be created`);
  } catch {
    // Reported below.
  }
  return problem(
    `${nearest} is not a folder that this user can write to.`,
    'Change its owner, or choose another with --state-dir.',
  );
}
