import { startServer, stopServer } from '@/lib/servers/server';
import { loadConfig, setConfig } from '@/lib/config/config';
import { openLab } from '@/testing/lab';
import { serveBuild } from '@/testing/serve';
import { discardServer, findInstallation, startTestServer } from '@/testing/servers';
import { target } from '@/testing/targets';
import { expect, expectAccessible, signIn, test } from './support/test';

test('a database that is down gets a clear page, which leads back when it is up', async ({
  page,
  allowConsole,
}) => {
  allowConsole(/status of 503/);
  let server = await startTestServer('mariadb');
  setConfig(loadConfig({ DJ_HOST: `127.0.0.1:${server.settings.port}` }));
  const lab = await openLab(target('mariadb', 'modern'), { server });
  const schema = lab.schema('lab');
  await lab.sql(
    `CREATE SCHEMA ${schema}; CREATE TABLE ${schema}.rig (rig varchar(9) PRIMARY KEY); INSERT INTO ${schema}.rig VALUES ('rig-north')`,
  );
  const served = await serveBuild(lab);
  try {
    await signIn(page, lab.owner, served.url);
    await stopServer(server);
    await page.goto(`${served.url}/tables/${schema}/Rig`);
    await expect(page.getByRole('heading', { name: 'The database is not answering' })).toBeVisible();
    await expectAccessible(page);
    const answer = await served.api(`/tables/${schema}/Rig/rows`);
    expect([answer.status, (await answer.json()).error.code]).toEqual([503, 'database_unavailable']);

    server = await startServer(await findInstallation('mariadb'), server.folder, { disposable: true });
    await expect(page.getByText('rig-north')).toBeVisible({ timeout: 30_000 });
  } finally {
    await page.close();
    await served.stop();
    await lab.close().catch(() => undefined);
    await discardServer(server);
  }
});
