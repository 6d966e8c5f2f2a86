import { execFileSync, spawn } from 'node:child_process';
import path from 'node:path';
import { neutralEnvironment } from '@/lib/cli/web-process';
import { packageRoot } from '@/lib/config/package-root';

export interface CommandOptions {
  /** Another installation's bin/pipedeck.js. */
  program?: string;
  cwd?: string;
  env?: Record<string, string>;
  uid?: number;
}

/** Runs the built `pipedeck` command as a terminal would, in a process group of its own. */
export function startCommand(args: string[], { program, cwd, env, uid }: CommandOptions = {}) {
  const child = spawn(
    process.execPath,
    [program ?? path.join(packageRoot(), 'bin', 'pipedeck.js'), ...args],
    {
      cwd,
      env: { ...neutralEnvironment(), ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: true,
      uid,
      gid: uid,
    },
  );
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve));

  return {
    pid: child.pid!,
    exited,
    output: () => output,
    /** Resolves when the output matches, and fails if the command ends first. */
    waitFor: (pattern: RegExp) =>
      new Promise<RegExpExecArray>((resolve, reject) => {
        const check = () => {
          const match = pattern.exec(output);
          if (match) resolve(match);
        };
        check();
        for (const stream of [child.stdout, child.stderr]) stream.on('data', check);
        void exited.then(() => reject(new Error(`pipedeck ${args[0]} ended without ${pattern}:\n${output}`)));
      }),
    /** Ctrl-C. Resolves to the exit code. */
    interrupt() {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, 'SIGINT');
      return exited;
    },
  };
}

export const DEMO_ADDRESS = /demo is at (http:\S+)[^]*Press Ctrl-C/;

/** The command lines that hold some text, such as a test's own folder. */
export function processesNaming(text: string): string[] {
  return execFileSync('ps', ['-A', '-ww', '-o', 'command='], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => line.includes(text));
}
