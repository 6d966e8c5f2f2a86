import { createServer, type IncomingMessage, type Server } from 'node:http';
import { isIPv6 } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import { getConfig, type Config } from '@/lib/config/config';
import type { ErrorBody } from '@/lib/errors';
import { log } from '@/lib/log';
import { environmentOfFlags, type Flags } from './flags';
import { assertCanListen, DEFAULT_HOST, DEFAULT_PORT, MAX_HEADER_BYTES } from './listen';
import { loadNextHandler } from './next-handler';
import { prepareStateFolder } from './state-folder';
import { style } from './style';

/** Longer than a reverse proxy keeps an idle connection, so that it never sends on one we are closing. */
const KEEP_ALIVE_MS = 75_000;
/** For requests under way when we are told to stop. Live pages never finish, and reconnect by themselves. */
const GRACE_MS = 3000;

export async function serve(flags: Flags): Promise<void> {
  // On a machine with much memory, V8 would let a long export's garbage quadruple the heap before collecting it.
  setFlagsFromString('--heap-growing-percent=50');
  const { port = DEFAULT_PORT, host = DEFAULT_HOST } = flags;
  Object.assign(process.env, environmentOfFlags(flags));
  const config = getConfig();
  prepareStateFolder(config.stateDir);
  await assertCanListen(port, host);

  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  const origin = new URL(`http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`);
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS, maxHeaderSize: MAX_HEADER_BYTES });
  const handle = await loadNextHandler(server, origin, port);
  server.on('request', (request, response) => {
    setForwardedHeaders(request, config.web.trustProxy);
    handle(request, response).catch((error: unknown) => {
      log.error({ error }, 'request failed');
      if (!response.headersSent) response.writeHead(500);
      response.end();
    });
  });
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, host, resolve));
  // `disconnect` comes when the demo that started us has died.
  for (const name of ['SIGINT', 'SIGTERM', 'disconnect']) process.on(name, () => stop(server));

  // The first request opens and migrates the state file.
  const health = await fetch(new URL('/api/v1/health', origin));
  if (!health.ok) {
    const body = (await health.json().catch(() => null)) as { error?: ErrorBody } | null;
    throw new Error(
      `Cannot use the state in ${config.stateDir}: ${body?.error?.message ?? health.statusText}`,
    );
  }
  announce(origin.origin, host, config);
}

/** Only a proxy that we were told to trust may say who the client is. */
function setForwardedHeaders({ headers, socket }: IncomingMessage, trustProxy: boolean): void {
  if (!trustProxy)
    for (const name of Object.keys(headers)) if (name.startsWith('x-forwarded-')) delete headers[name];
  headers['x-forwarded-for'] ??= socket.remoteAddress;
}

function stop(server: Server): void {
  server.close(() => process.exit(0));
  setInterval(() => server.closeIdleConnections(), 50);
  setTimeout(() => process.exit(0), GRACE_MS);
}

function announce(url: string, host: string, { server, files, stateDir, pipelines, web }: Config): void {
  const database = `${server.backend}://${server.host}:${server.port}`;
  const modules = pipelines.flatMap((pipeline) => pipeline.modules ?? []);
  if (process.stdout.isTTY) {
    const lines = [
      `Pipedeck is at ${style(['bold', 'cyan'], web.publicUrl ?? url)}`,
      `  Database  ${database}${files.datajoint ? ` (${files.datajoint})` : ''}`,
      `  Populate  ${pipelines.length ? modules.join(', ') || 'on' : 'off; turn it on with --python and --module'}`,
      `  State     ${stateDir}`,
    ];
    console.log(`\n${lines.join('\n')}\n`);
  } else {
    log.info({ url, database, files, stateDir, modules }, 'listening');
  }
  if (!/^(127\.|::1$|localhost$)/.test(host) && !web.publicUrl?.startsWith('https:'))
    log.warn(
      'Passwords cross the network unencrypted. Put a proxy with HTTPS in front, and set web.publicUrl.',
    );
}
