import { existsSync } from 'node:fs';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as NextServer from 'next/dist/server/lib/start-server';
import { packageRoot } from '@/lib/config/package-root';
import { readJsonFile } from '@/lib/config/parse';

export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/**
 * Loads the production build as Next's standalone server.js does, but leaves the HTTP server to us:
 * that one hides the client's address, prints a banner into the log, and never stops while a page is listening.
 */
export async function loadNextHandler(server: Server, origin: URL, port: number): Promise<Handler> {
  const dir = path.join(packageRoot(), 'dist', 'web');
  const manifest = path.join(dir, '.next', 'required-server-files.json');
  if (!existsSync(manifest)) throw new Error('There is no build. Run `npm run build` first.');
  Object.assign(process.env, {
    NODE_ENV: 'production',
    NEXT_TELEMETRY_DISABLED: '1',
    __NEXT_PRIVATE_STANDALONE_CONFIG: JSON.stringify((readJsonFile(manifest) as { config: unknown }).config),
    __NEXT_PRIVATE_ORIGIN: origin.origin,
  });
  process.chdir(dir);
  const require = createRequire(path.join(dir, 'package.json'));
  require('next');
  const { getRequestHandlers } = require('next/dist/server/lib/start-server') as typeof NextServer;
  const options = {
    dir,
    port,
    hostname: origin.hostname,
    server,
    isDev: false,
    onDevServerCleanup: undefined,
  };
  // Next times the loading of its settings aloud, which would be the one line of the log that is not JSON.
  const print = console.log;
  console.log = () => {};
  try {
    return (await getRequestHandlers(options)).requestHandler;
  } finally {
    console.log = print;
  }
}
