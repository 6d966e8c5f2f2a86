// npm runs `prepare` after every install in a checkout, and also, in place of `prepack`, when it installs
// from a git address. Only then is a build wanted, and only then does it set this variable.
import { execFileSync } from 'node:child_process';

if (process.env._PACOTE_NO_PREPARE_)
  execFileSync(process.execPath, ['scripts/run.js', 'scripts/build.ts'], { stdio: 'inherit' });
