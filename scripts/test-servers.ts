import { discardServer, keepServers, keptServers, startTestServers } from '@/testing/servers';

const running = keptServers();
if (process.argv[2] === 'stop') {
  await Promise.all(running.map(discardServer));
  keepServers([]);
} else {
  const engines = (['mariadb', 'mysql', 'postgres'] as const).filter(
    (engine) => !running.some((server) => server.engine === engine),
  );
  keepServers([...running, ...(await startTestServers(engines))]);
  for (const { engine, settings } of keptServers())
    console.log(`${engine} on ${settings.host}:${settings.port}`);
  console.log('Test runs use these until `npm run test:servers stop`.');
}
