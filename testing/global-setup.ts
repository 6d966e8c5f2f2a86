import { pythonEnvironment } from '@/lib/servers/python-environment';
import { discardServer, keptServers, startTestServers } from './servers';
import { scratchServer, serverNames, targets } from './targets';

/** Starts the servers once for all test files, which learn of them from the environment. */
export default async function setup() {
  for (const generation of new Set(targets.map((target) => target.generation)))
    await pythonEnvironment(generation, { onProgress: console.log });
  const scratch = scratchServer();
  const given = scratch ? [{ name: scratch.engine, ...scratch }] : keptServers();
  const started = await startTestServers(
    serverNames.filter((name) => !given.some((server) => server.name === name)),
  );
  process.env.PIPEDECK_RUNNING_TEST_SERVERS = JSON.stringify([...given, ...started]);
  return async () => void (await Promise.all(started.map(discardServer)));
}
