import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findSystemMysql } from '@/lib/servers/installations';
import { findProgram, run } from '@/lib/servers/process';
import { chromiumOptions } from '@/testing/chromium';

const succeeds = (command: string, args: string[]) =>
  run(command, args).then(
    () => true,
    () => false,
  );
const hasProgram = (name: string) => Boolean(findProgram(name, ['/usr/sbin']));

/** For each need: how to tell that it is met, and the Debian packages that meet it. */
const needs = {
  python: { isMet: () => succeeds('python3', ['-c', 'import venv, ensurepip']), packages: ['python3-venv'] },
  mariadb: {
    isMet: async () => (await findSystemMysql())?.engine === 'mariadb',
    packages: ['mariadb-server-core', 'mariadb-client-core'],
  },
  openssl: { isMet: () => hasProgram('openssl'), packages: ['openssl'] },
  graphviz: { isMet: () => hasProgram('dot'), packages: ['graphviz'] },
  chromium: {
    isMet: () => Boolean(chromiumOptions().executablePath) || existsSync(chromium.executablePath()),
    packages: ['chromium'],
  },
  slurm: {
    isMet: () => ['sbatch', 'slurmctld', 'slurmd', 'munged'].every(hasProgram),
    packages: ['slurm-wlm', 'munge'],
  },
};

export type Need = keyof typeof needs;

/** Installs what is missing where that takes no password, and otherwise fails with the command that would. */
export async function installSystemPackages(
  wanted: Need[],
  onProgress: (message: string) => void,
): Promise<void> {
  const packages = [];
  for (const need of wanted) if (!(await needs[need].isMet())) packages.push(...needs[need].packages);
  if (packages.length === 0) return;

  const install = `apt-get install -y --no-install-recommends ${packages.join(' ')}`;
  const script = `apt-get update && DEBIAN_FRONTEND=noninteractive ${install}`;
  const isRoot = process.getuid?.() === 0;
  if (!hasProgram('apt-get') || !(isRoot || (await succeeds('sudo', ['-n', 'true']))))
    throw new Error(
      `More system packages are needed. On Debian:\n\n  sudo sh -c 'apt-get update && ${install}'\n`,
    );
  onProgress(`Installing ${packages.join(', ')}`);
  await (isRoot ? run('sh', ['-c', script]) : run('sudo', ['-n', 'sh', '-c', script]));
}
