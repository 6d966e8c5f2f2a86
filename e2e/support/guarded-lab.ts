import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { serveBuild } from '@/testing/serve';
import { openDemoLab } from './demo';
import { expect } from './test';

/** In every value, log line and saved name of the vault. No request holds it, so no answer may echo it. */
export const secretValue = 'classified';
/** In the names and comments of the vault that no request mentions. */
export const secretName = 'undisclosed';

const pipelineCode = (vault: string, open: string) => `
import time
import datajoint as dj
shared, vault = dj.Schema('${open}'), dj.Schema('${vault}')

@shared
class Rig(dj.Manual):
    definition = "rig : int32"

@vault
class Mouse(dj.Manual):
    definition = """
    # ${secretName} cohort
    mouse : int32
    ---
    -> Rig
    note : varchar(40)
    ${secretName}_dose = null : float64
    data = null : <blob>
    """

@shared
class Cage(dj.Manual):
    definition = "cage : int32\\n---\\n-> Mouse"

@vault
class Visit(dj.Manual):
    definition = "-> Mouse\\nvisit : int32"

@vault
class UndisclosedPlan(dj.Manual):
    definition = "-> Rig"

@vault
class Score(dj.Computed):
    definition = "-> Mouse"

    def make(self, key):
        print("${secretValue} output")
        raise ValueError("${secretValue} failure")

@vault
class Slow(dj.Computed):
    definition = "-> Mouse"

    def make(self, key):
        time.sleep(300)
`;

export type GuardedLab = Awaited<ReturnType<typeof openGuardedLab>>;

/** A server with a vault and an open schema, and with all that Pipedeck itself keeps about the vault. */
export async function openGuardedLab() {
  const lab = await openDemoLab();
  const [vault, open] = [lab.schema('vault'), lab.schema('open')];
  writeFileSync(path.join(lab.folder, 'guarded.py'), pipelineCode(vault, open));
  await lab.python(
    `
    from guarded import *
    data = dict(label=secret, trace=np.arange(9.0), image=np.eye(3), figure=dict(data=[dict(type='scatter', y=[1], name=secret)], layout={}))
    Rig.insert([(1,), (2,)])
    Mouse.insert(dict(mouse=n, rig=1, note=f'{secret} {n}', data=data) for n in range(1, 6))
    UndisclosedPlan.insert1((1,))
    Cage.insert1((1, 1))
    `,
    { secret: secretValue },
  );
  const served = await serveBuild(lab, {
    settings: {
      pipelines: [{ python: lab.pythonPath, modules: ['guarded'] }],
    },
  });
  const asOwner = async (method: string, route: string, body?: object) => {
    const answer = await served.api(route, { method, body: JSON.stringify(body) });
    expect(answer.status, await answer.clone().text()).toBe(200);
    return answer.json();
  };

  const start = (table: string) =>
    asOwner('POST', '/runs', { table: `${vault}.${table}`, where: 'mouse = 1' });
  const [failedRun, activeRun] = [(await start('Score')).id, (await start('Slow')).id];
  const jobsWith = async (status: string) => (await asOwner('GET', `/jobs?status=${status}`)).jobs;
  await expect
    .poll(async () => (await asOwner('GET', `/runs/${failedRun}`)).status, { timeout: 80_000 })
    .toBe('failed');
  await expect.poll(() => jobsWith('reserved'), { timeout: 80_000 }).toHaveLength(1);
  const [job] = await jobsWith('error');
  const { undo } = await asOwner('DELETE', `/tables/${vault}/Mouse/rows?where=mouse=5`);
  const { entries } = await asOwner('GET', '/history?action=delete');
  const view = await asOwner('POST', '/views', { name: secretValue, table: `${vault}.Mouse`, shared: true });
  const search = String(new URLSearchParams({ where: `has ${vault}.Mouse(note = '${secretValue} 1')` }));
  await asOwner('POST', '/views', { name: 'rigs in use', table: `${open}.Rig`, search, shared: true });

  return {
    lab,
    served,
    vault,
    open,
    asOwner,
    ids: { failedRun, activeRun, job: job.id, view: view.id, entry: undo, change: entries[0].changes[0].id },

    /** All that a request could change. */
    async snapshot() {
      const tables = await lab.sql(
        `SELECT CONCAT('\`', table_schema, '\`.\`', table_name, '\`') AS name FROM information_schema.tables
         WHERE table_schema IN ('${vault}', '${open}') ORDER BY 1`,
      );
      return {
        rows: await Promise.all(tables.map(({ name }) => lab.sql(`SELECT * FROM ${name}`))),
        views: await asOwner('GET', '/views'),
        history: await asOwner('GET', '/history'),
        runs: await asOwner('GET', '/runs'),
      };
    },

    async close() {
      for (const { id } of (await asOwner('GET', '/runs?active=true')).runs)
        await served.api(`/runs/${id}/cancel`, { method: 'POST' });
      await expect.poll(async () => (await asOwner('GET', '/runs?active=true')).runs).toEqual([]);
      await served.stop();
      await lab.close();
    },
  };
}
