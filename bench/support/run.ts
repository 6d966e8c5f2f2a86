import { readdirSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { loadConfig, setConfig } from '@/lib/config/config';
import { dataJointEnvironment, startServer, stopServer } from '@/lib/servers/server';
import { openLab } from '@/testing/lab';
import { serveBuild } from '@/testing/serve';
import { discardServer, findInstallation, startTestServer } from '@/testing/servers';
import { target } from '@/testing/targets';
import type { Bench, Benchmark, Row } from './bench';
import { markdownTable } from './report';

const SUFFIX = '.bench.ts';
const folder = path.dirname(import.meta.dirname);
const known = readdirSync(folder)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const { values, positionals } = parseArgs({
  options: { scale: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const scale = Number(values.scale);
if (!(scale > 0) || positionals.some((name) => !known.includes(name))) {
  console.error(`Usage: npm run bench -- [${known.join(' | ')}]... [--scale N]`);
  process.exit(2);
}

/** What the running benchmark has opened, the newest first. */
const closers: (() => Promise<void>)[] = [];
async function closeAll() {
  for (const close of closers.splice(0)) await close().catch(console.error);
}

async function measure(name: string): Promise<Row[]> {
  const open: Bench['openLab'] = async (generation, environment) => {
    const lab = await openLab(target('mariadb', generation), { server, environment });
    closers.unshift(lab.close);
    return lab;
  };
  const { default: benchmark }: { default: Benchmark } = await import(path.join(folder, name + SUFFIX));
  const lab = await open('modern');
  return benchmark({
    lab,
    openLab: open,
    async serve(options = {}) {
      const served = await serveBuild(options.lab ?? lab, options);
      closers.unshift(served.stop);
      return served;
    },
    async restartDatabase(whileDown) {
      await stopServer(server);
      await whileDown();
      const options = { disposable: true, args: serverArgs };
      server = await startServer(await findInstallation('mariadb'), server.folder, options);
    },
    scale,
    scaled: (size) => Math.max(1, Math.round(size * scale)),
  });
}

const serverArgs = ['--innodb-buffer-pool-size=2G'];
let server = await startTestServer('mariadb', serverArgs, tmpdir());
process.once('SIGINT', () => void discardServer(server).finally(() => process.exit(130)));
setConfig(
  loadConfig({
    ...dataJointEnvironment(server.settings),
    DJ_IGNORE_CONFIG_FILE: '1',
    PIPEDECK_WORKING_DIR: server.folder,
  }),
);

const rows: Row[] = [];
for (const name of positionals.length ? positionals : known) {
  console.error(`Measuring ${name}`);
  try {
    rows.push(...(await measure(name)));
  } catch (error) {
    console.error(`${name} failed:`, error);
    process.exitCode = 1;
  }
  await closeAll();
}
await discardServer(server);

const machine = `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`\n${markdownTable(rows)}\n\nScale ${scale}; ${machine}; Node ${process.versions.node}.`);
process.exit();
