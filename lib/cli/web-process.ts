import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { endProcess } from '@/lib/servers/process';

export interface WebProcess {
  url: string;
  pid: number;
  /** Resolves when the process ends, for whatever reason. */
  ended: Promise<void>;
  stop(): Promise<void>;
}

export interface WebProcessOptions {
  /** Arguments for Node, before `--port`. */
  args: string[];
  port: number;
  cwd: string;
  env: Record<string, string>;
  /** A file descriptor for its output. Without one it shares our terminal, Ctrl-C included. */
  log?: number;
  signal?: AbortSignal;
}

/** The environment without anything that points at the person's own database or settings. */
export function neutralEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^(DJ_|PIPEDECK_|PG[A-Z]|NODE_ENV$)/.test(name) || name === 'PIPEDECK_LOG_LEVEL',
  );
  return Object.fromEntries(kept) as NodeJS.ProcessEnv;
}

/** Starts a web server as a child process, and resolves once it answers. */
export async function startWebProcess({
  args,
  port,
  cwd,
  env,
  log,
  signal,
}: WebProcessOptions): Promise<WebProcess> {
  const child = spawn(process.execPath, [...args, '--port', String(port)], {
    cwd,
    env: { ...neutralEnvironment(), ...env },
    // Away from the terminal it is ours to stop, and the channel tells it if we die first.
    ...(log === undefined ? { stdio: 'inherit' } : { stdio: ['ignore', log, log, 'ipc'], detached: true }),
  });
  let hasEnded = false;
  const ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve)).then(() => {
    hasEnded = true;
  });
  const url = `http://127.0.0.1:${port}`;
  const stop = async () => void (hasEnded || (await endProcess(child.pid!, 'SIGTERM', 10_000)));
  try {
    while (!(await answers(url, signal))) {
      if (hasEnded) throw new Error('The web server did not start.');
      await sleep(100, undefined, { signal });
    }
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, pid: child.pid!, ended, stop };
}

async function answers(url: string, signal?: AbortSignal): Promise<boolean> {
  try {
    await (await fetch(`${url}/api/v1/health`, { signal })).text();
    return true;
  } catch {
    return false;
  }
}
