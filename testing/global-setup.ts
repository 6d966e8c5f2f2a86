import { pythonEnvironment } from '@/lib/servers/python-environment';
import { discardServer, keptServers, startTestServers } from './servers';
import { scratchServer, targets } from './targets';

/** Starts the servers once for all test files, which learn of them from the environment. */
export default async function setup() {
  for (const generation of new Set(targets.map((target) => target.generation)))
    await pythonEnvironment(generation, { onProgress: console.log });
  const scratch = scratchServer();
  const given = scratch ? [scratch] : keptServers();
  const engines = [...new Set(targets.map((target) => target.engine))];
  const started = await startTestServers(
    engines.filter((engine) => !given.some((server) => server.engine === engine)),
  );
  process.env.PIPEDECK_RUNNING_TEST_SERVERS = JSON.stringify([...given, ...started]);
  return async () => void (await Promise.all(started.map(discardServer)));
}
