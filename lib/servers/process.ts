import { execFileSync, spawn, type SpawnOptions } from 'node:child_process';
import { accessSync, constants, existsSync, readFileSync, statSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

export interface RunOptions extends SpawnOptions {
  onLine?: (line: string) => void;
}

/** Resolves to the command's standard output. A failure carries the end of all that it printed. */
export function run(
  command: string,
  args: string[],
  { onLine, ...options }: RunOptions = {},
): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    const output: string[] = [];
    const everything: string[] = [];
    createInterface(child.stderr!).on('line', (line) => everything.push(line));
    createInterface(child.stdout!).on('line', (line) => {
      output.push(line);
      everything.push(line);
      onLine?.(line);
    });
    child.on('error', reject);
    child.on('close', (code, signal) => {
      if (code === 0) return resolve(output.join('\n'));
      const ending = signal ?? `exit code ${code}`;
      reject(new Error(`${path.basename(command)} failed (${ending}):\n${everything.slice(-80).join('\n')}`));
    });
  });
}

export function findProgram(name: string, moreFolders: string[] = []): string | undefined {
  return [...(process.env.PATH ?? '').split(path.delimiter), ...moreFolders]
    .filter(Boolean)
    .map((folder) => path.resolve(folder, name))
    .find((file) => {
      try {
        accessSync(file, constants.X_OK);
        return statSync(file).isFile();
      } catch {
        return false;
      }
    });
}

export function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const server = createServer().on('error', reject);
    server.listen(0, '127.0.0.1', () => {
      const { port } = server.address() as AddressInfo;
      server.close(() => resolve(port));
    });
  });
}

/** Resolves to the reason why one cannot listen there, or null if one can. */
export function whyNotListen(port: number, host = '127.0.0.1'): Promise<NodeJS.ErrnoException | null> {
  return new Promise((resolve) => {
    const server = createServer().on('error', resolve);
    server.listen(port, host, () => server.close(() => resolve(null)));
  });
}

/** Empty for a process that has ended, even if nobody has yet collected its exit code. */
export function commandLineOf(pid: number): string {
  try {
    return existsSync('/proc/self')
      ? readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ')
      : execFileSync('ps', ['-ww', '-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).replace(
          /^(<defunct>|\(.*\))\n$/,
          '',
        );
  } catch {
    return '';
  }
}

export function isAlive(pid: number): boolean {
  return commandLineOf(pid) !== '';
}

/** Asks a process to end and waits until it has; insists after a while. */
export async function endProcess(pid: number, signal: NodeJS.Signals, patienceMs = 60_000): Promise<void> {
  const send = (which: NodeJS.Signals) => {
    try {
      process.kill(pid, which);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
    }
  };
  send(signal);
  const deadline = Date.now() + patienceMs;
  while (isAlive(pid)) {
    if (Date.now() > deadline) send('SIGKILL');
    await sleep(50);
  }
}
