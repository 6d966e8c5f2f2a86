import { spawn } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { packageRoot } from '@/lib/config/package-root';

export type Interpreter = ReturnType<typeof startInterpreter>;

export function startInterpreter(python: string, cwd: string, env: Record<string, string>) {
  const child = spawn(python, [path.join(packageRoot(), 'testing', 'interpreter.py')], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'],
  });
  let printed = '';
  for (const stream of [child.stdout!, child.stderr!])
    stream.on('data', (text) => (printed = (printed + text).slice(-4000)));
  const ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
  const requests = (child.stdio[3] as Writable).on('error', () => {});
  const answers = createInterface(child.stdio[4] as Readable)[Symbol.asyncIterator]();

  return {
    async run(code: string, variables: Record<string, unknown>): Promise<unknown> {
      requests.write(`${JSON.stringify({ code, variables })}\n`);
      const { done, value } = await answers.next();
      if (done) throw new Error(`Python ended:\n${printed}`);
      const { result, error } = JSON.parse(value);
      if (error) throw new Error(error);
      return result;
    },
    async close() {
      child.kill('SIGKILL');
      await ended;
    },
  };
}
