import { discardServer, keepServers, keptServers, startTestServers } from '@/testing/servers';
import { serverNames } from '@/testing/targets';

const running = keptServers();
if (process.argv[2] === 'stop') {
  await Promise.all(running.map(discardServer));
  keepServers([]);
} else {
  const missing = serverNames.filter((name) => !running.some((server) => server.name === name));
  keepServers([...running, ...(await startTestServers(missing))]);
  for (const { name, settings } of keptServers()) console.log(`${name} on ${settings.host}:${settings.port}`);
  console.log('Test runs use these until `npm run test:servers stop`.');
}
