import { AppError } from '@/lib/errors';
import type { Layout, LayoutAnswer, LayoutRequest } from '@/lib/diagram/layout/types';

const layoutsKept = 12;

let worker: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();
const recent = new Map<string, Layout>();

function stopWorker(): void {
  worker?.terminate();
  worker = undefined;
}

/** Graphviz takes a moment to load, which is best spent while the catalog is on its way. */
export function startLayoutWorker(): Worker {
  if (!worker) {
    worker = new Worker(new URL('../../lib/diagram/layout/worker.ts', import.meta.url), { type: 'module' });
    worker.addEventListener('error', stopWorker);
  }
  return worker;
}

function ask(request: LayoutRequest): Promise<LayoutAnswer> {
  return new Promise((resolve) => {
    const running = startLayoutWorker();
    running.onmessage = (event: MessageEvent<LayoutAnswer>) => resolve(event.data);
    running.onerror = (event) => resolve({ error: event.message || 'Its script did not load.' });
    running.postMessage(request);
  });
}

/** Lays out off the page's thread, one request at a time. One that is abandoned while it waits is never run. */
export function requestLayout(request: LayoutRequest, signal: AbortSignal): Promise<Layout> {
  const key = JSON.stringify(request);
  const run = async (): Promise<Layout> => {
    signal.throwIfAborted();
    const known = recent.get(key);
    const answer = known ? { layout: known } : await ask(request);
    if ('error' in answer) {
      // After a fault in WebAssembly its memory cannot be trusted.
      stopWorker();
      throw new AppError('internal', `The diagram could not be laid out. ${answer.error}`);
    }
    recent.delete(key);
    recent.set(key, answer.layout);
    for (const old of [...recent.keys()].slice(0, -layoutsKept)) recent.delete(old);
    return answer.layout;
  };
  const result = queue.then(run);
  queue = result.catch(() => undefined);
  return result;
}
