import { sql, tableName } from '@/lib/db/sql';
import { declareCurated } from '@/testing/fixtures/curated';
import { serveBuild } from '@/testing/serve';
import { openDemoLab } from './support/demo';
import { expect, test } from './support/test';

test('a server that is killed in the middle of a delete leaves every row, and no entry in the history', async () => {
  const lab = await openDemoLab();
  const pipeline = await declareCurated(lab);
  await pipeline.refill();
  const served = await serveBuild(lab);
  const deletesUnderWay = () =>
    lab.sql(
      `SELECT info FROM information_schema.processlist WHERE user = '${lab.owner.user}' AND info LIKE 'DELETE%\`__seg\` %'`,
    );

  // The lock holds the delete between the parts, which have gone, and their master.
  await pipeline.context.db.transaction(async (blocker) => {
    await blocker.query(sql`SELECT * FROM ${tableName(pipeline.table('Seg'))} FOR UPDATE`);
    const answer = served
      .api(`/tables/${pipeline.main}/Scan/rows?where=scan_id=1`, { method: 'DELETE' })
      .catch(() => 'none');
    await expect.poll(deletesUnderWay).toHaveLength(1);
    process.kill(served.pid, 'SIGKILL');
    expect(await answer).toBe('none');
  });
  await expect.poll(deletesUnderWay).toHaveLength(0);

  const again = await serveBuild(lab, { stateDir: served.stateDir });
  try {
    expect(
      [await pipeline.keys('Scan'), await pipeline.keys('Seg.Round')].map((keys) => keys.length),
    ).toEqual([3, 4]);
    expect((await (await again.api('/history')).json()).entries).toEqual([]);
  } finally {
    await again.stop();
    await lab.close();
  }
});
