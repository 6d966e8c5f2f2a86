import { pathToFileURL } from 'node:url';
import type { Worker } from 'node:worker_threads';
import { packageRoot } from '@/lib/config/package-root';
import { AppError } from '@/lib/errors';
import type { Order, Reply } from './messages';

const idleMs = 5 * 60_000;

function startWorker(): Worker {
  // Not imported, or the bundler would try to follow the worker's path.
  const { Worker: Thread } = process.getBuiltinModule('node:worker_threads');
  const root = pathToFileURL(`${packageRoot()}/`);
  const options = { execArgv: [], resourceLimits: { maxOldGenerationSizeMb: 2048 } };
  if (process.env.NODE_ENV === 'production')
    return new Thread(new URL(`${root.href}dist/value-worker.mjs`), options);
  const [loader, source] = ['node_modules/tsx/dist/esm/api/index.mjs', 'lib/values/blob/worker.ts'].map(
    (file) => JSON.stringify(root.href + file),
  );
  const tsconfig = JSON.stringify(`${packageRoot()}/tsconfig.json`);
  const script = `import(${loader}).then((tsx) => (tsx.register({ tsconfig: ${tsconfig} }), import(${source})))`;
  return new Thread(script, { ...options, eval: true });
}

/** One worker thread, started when it is needed and ended, with all that it keeps, when it is not. */
export class Lane {
  /** The version of each value that the worker keeps, by id. */
  kept = new Map<string, string>();
  /** Turns taken or waited for. */
  load = 0;
  lastUsed = 0;
  private worker?: Worker;
  private readonly waiting = new Map<
    number,
    { resolve: (result: unknown) => void; reject: (error: Error) => void }
  >();
  private serial = 0;
  private idle?: NodeJS.Timeout;
  private queue: Promise<unknown> = Promise.resolve();

  /** Runs `work` after all that came before it, which bounds how many large values are in memory at once. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    this.load++;
    this.lastUsed = performance.now();
    const result = this.queue.then(work).finally(() => this.load--);
    this.queue = result.catch(() => undefined);
    return result;
  }

  send(order: Order, transfer: ArrayBuffer[] = []): Promise<unknown> {
    const worker = (this.worker ??= this.start());
    clearTimeout(this.idle);
    worker.ref();
    return new Promise((resolve, reject) => {
      this.waiting.set(++this.serial, { resolve, reject });
      worker.postMessage({ serial: this.serial, order }, transfer);
    });
  }

  private start(): Worker {
    const worker = startWorker();
    worker.on('message', ({ serial, result, error, kept }: Reply) => {
      this.kept = new Map(kept);
      const caller = this.waiting.get(serial);
      this.waiting.delete(serial);
      if (!error) caller?.resolve(result);
      else if (error.code === 'internal') caller?.reject(new Error(error.message));
      else caller?.reject(new AppError(error.code, error.message, error.details));
      if (!this.waiting.size) this.rest(worker);
    });
    worker.on('error', (error: NodeJS.ErrnoException) => {
      const outOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      this.end(
        worker,
        outOfMemory ? new AppError('too_large', 'This value needs too much memory to decode.') : error,
      );
    });
    worker.on('exit', () => this.end(worker, new Error('The thread that decodes values has ended')));
    return worker;
  }

  private rest(worker: Worker): void {
    worker.unref();
    this.idle = setTimeout(() => (this.load ? this.rest(worker) : this.end(worker)), idleMs).unref();
  }

  private end(worker: Worker, reason?: Error): void {
    if (this.worker !== worker) return;
    this.worker = undefined;
    this.kept = new Map();
    for (const { reject } of this.waiting.values()) reject(reason!);
    this.waiting.clear();
    void worker.terminate();
  }
}
