import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir, userInfo } from 'node:os';
import path from 'node:path';
import { expect, vi } from 'vitest';
import { findProgram, freePort, run } from '@/lib/servers/process';
import { installSystemPackages } from '@/scripts/test/system-packages';

/** A cluster of one node on the loopback address, with its own configuration, munge key and state. */
export async function startSlurm() {
  await installSystemPackages(['slurm'], console.log);
  const folder = mkdtempSync(path.join(tmpdir(), 'pipedeck-slurm-'));
  const file = (name: string) => path.join(folder, name);
  const { username } = userInfo();
  const host = hostname().split('.')[0];
  for (const name of ['state', 'spool']) mkdirSync(file(name));
  writeFileSync(file('munge.key'), randomBytes(128), { mode: 0o600 });
  const settings = {
    ClusterName: 'pipedeck',
    SlurmctldHost: `${host}(127.0.0.1)`,
    SlurmctldPort: await freePort(),
    SlurmdPort: await freePort(),
    CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
    SlurmUser: username,
    SlurmdUser: username,
    AuthType: 'auth/munge',
    AuthInfo: `socket=${file('munge.socket')}`,
    StateSaveLocation: file('state'),
    SlurmdSpoolDir: file('spool'),
    SlurmctldPidFile: file('slurmctld.pid'),
    SlurmdPidFile: file('slurmd.pid'),
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    MpiDefault: 'none',
    SelectType: 'select/cons_tres',
    SelectTypeParameters: 'CR_CPU_Memory',
    SlurmdParameters: 'config_overrides',
    SchedulerParameters: 'batch_sched_delay=0',
    DefMemPerCPU: 100,
    KillWait: 3,
    ReturnToService: 2,
    GresTypes: 'gpu',
    NodeName: `${host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000 Gres=gpu:2 State=UNKNOWN`,
  };
  const partitions = ['main Default=YES', 'long'].map((name) => `PartitionName=${name} Nodes=ALL State=UP`);
  const lines = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  writeFileSync(file('slurm.conf'), [...lines, ...partitions, ''].join('\n'));
  // Slurm counts a GPU only if it has a device file, and never opens it.
  writeFileSync(file('gres.conf'), 'Name=gpu File=/dev/null\nName=gpu File=/dev/zero\n');

  const env = { ...process.env, SLURM_CONF: file('slurm.conf') };
  const daemons: ChildProcess[] = [];
  const start = (name: string, args: string[]) => {
    const log = openSync(file('daemons.log'), 'a');
    daemons.unshift(
      spawn(findProgram(name, ['/usr/sbin']) ?? name, args, {
        env,
        cwd: folder,
        stdio: ['ignore', log, log],
      }),
    );
  };
  const command = (program: string, ...args: string[]) => run(program, args, { env });
  async function stop() {
    await command('scancel', `--user=${username}`).catch(() => undefined);
    for (const daemon of daemons) if (daemon.kill()) await once(daemon, 'exit');
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    const paths = {
      socket: 'munge.socket',
      'key-file': 'munge.key',
      'pid-file': 'munge.pid',
      'seed-file': 'munge.seed',
    };
    start('munged', [
      '--foreground',
      '--force',
      ...Object.entries(paths).map(([option, name]) => `--${option}=${file(name)}`),
    ]);
    await vi.waitFor(() => expect(existsSync(file('munge.socket'))).toBe(true), 20_000);
    start('slurmctld', ['-D']);
    start('slurmd', ['-D']);
    await vi.waitFor(
      async () => expect(await command('sinfo', '--noheader', '--format=%T')).toMatch(/^idle$/m),
      { timeout: 90_000, interval: 500 },
    );
  } catch (error) {
    const log = readFileSync(file('daemons.log'), 'utf8').slice(-4000);
    await stop();
    throw new Error(`Slurm did not start:\n${log}`, { cause: error });
  }
  return { conf: env.SLURM_CONF, command, stop };
}
