import { sql, tableName } from '@/lib/db/sql';
import { declareEntry } from '@/testing/fixtures/entry';
import { serveBuild } from '@/testing/serve';
import { openDemoLab } from './support/demo';
import { expect, test } from './support/test';

test('a server that is killed in the middle of an import leaves no row, and no entry in the history', async () => {
  const lab = await openDemoLab();
  const entry = await declareEntry(lab);
  const served = await serveBuild(lab);
  const route = `/tables/${entry.schema}/Implant/import`;
  const body = `mouse,implant\n${Array.from({ length: 12_000 }, (_, at) => `m1,${100 + at}\n`).join('')}m2,1\n`;
  const lastInserts = () =>
    lab.sql(
      `SELECT id FROM information_schema.processlist WHERE user = '${lab.owner.user}' AND info LIKE 'INSERT%''m2''%'`,
    );

  // The lock on its parent holds the last row back, when the others are in.
  await entry.context.db.transaction(async (blocker) => {
    await blocker.query(sql`SELECT * FROM ${tableName(entry.table('Mouse'))} WHERE mouse = 'm2' FOR UPDATE`);
    const answer = served.api(route, { method: 'POST', body }).catch(() => 'none');
    await expect.poll(lastInserts).toHaveLength(1);
    process.kill(served.pid, 'SIGKILL');
    expect(await answer).toBe('none');
  });
  await expect.poll(lastInserts).toHaveLength(0);

  const again = await serveBuild(lab, { stateDir: served.stateDir });
  try {
    expect(await entry.count('Implant')).toBe(2);
    expect((await (await again.api('/history')).json()).entries).toEqual([]);
    expect(await (await again.api(route, { method: 'POST', body })).json()).toEqual({ inserted: 12_001 });
  } finally {
    await again.stop();
    await lab.close();
  }
});
