import path from 'node:path';
import { pythonEnvironment } from '@/lib/servers/python-environment';
import { findInstallation } from '@/testing/servers';
import { scratchServer, serverNames, targets } from '@/testing/targets';
import { build, generateStateClient } from './build/build';
import { command, outcomes, step, testStep } from './test/steps';
import { installSystemPackages, type Need } from './test/system-packages';
import { playwrightTotals, totalsLine, vitestTotals } from './test/totals';

const STAGES = ['lint', 'unit', 'db', 'package', 'e2e', 'slurm'] as const;
type Stage = (typeof STAGES)[number];

const asked = process.argv.slice(2);
if (asked.some((name) => name !== 'all' && !STAGES.includes(name as Stage))) {
  console.error(`Usage: npm test -- [all | ${STAGES.join(' | ')}]...`);
  process.exit(2);
}
const stages = STAGES.filter((stage) =>
  asked.length ? asked.includes(stage) || asked.includes('all') : stage !== 'slurm',
);
const has = (...some: Stage[]) => some.some((stage) => stages.includes(stage));
const needsServers = has('db', 'package', 'slurm');
const servers = needsServers && !scratchServer() ? serverNames : [];
const mysqlServers = servers.filter((name) => name.startsWith('mysql'));
const onProgress = (message: string) => console.log(`• ${message}`);
const tool = (name: string) => path.resolve('node_modules', '.bin', name);

async function setUpSystem(): Promise<void> {
  const needs: Need[] = ['python', 'openssl'];
  if (servers.includes('mariadb')) needs.push('mariadb');
  if (has('e2e', 'package')) needs.push('chromium');
  if (has('slurm')) needs.push('slurm');
  await Promise.all([installSystemPackages(needs, onProgress), generateStateClient()]);
}

async function setUpPython(): Promise<void> {
  const names = has('db', 'package', 'e2e', 'slurm') ? ['modern', 'legacy', 'elements'] : ['modern'];
  await Promise.all([
    ...names.map((name) => pythonEnvironment(name, { onProgress })),
    ...servers.filter((name) => !mysqlServers.includes(name)).map(findInstallation),
  ]);
}

/** Not everyone has conda. The run fails without it, but still shows how the other servers do. */
async function setUpMysql(): Promise<void> {
  if (mysqlServers.length === 0) return;
  const succeeded = await step('MySQL', async () => {
    for (const name of mysqlServers) await findInstallation(name);
  });
  const others = targets.filter(({ engine }) => engine !== 'mysql');
  if (!succeeded) process.env.PIPEDECK_TEST_TARGETS = others.map(({ name }) => name).join(',');
}

async function checkPython(): Promise<void> {
  const python = await pythonEnvironment('modern');
  await step('Ruff', () =>
    command(python, ['-m', 'ruff', 'check']).then(() => command(python, ['-m', 'ruff', 'format', '--check'])),
  );
  await step('mypy', () => command(python, ['-m', 'mypy']));
}

async function checkTypeScript(): Promise<void> {
  await step('Types', () => command(tool('next'), ['typegen']).then(() => command(tool('tsc'), [])));
  await step('ESLint', () => command(tool('eslint'), ['.', '--max-warnings=0']));
}

async function runAll(): Promise<void> {
  if (!(await step('System packages', setUpSystem))) return;
  // Two lanes for two cores. Failed checks do not stop the tests, so that one run shows all that is wrong.
  const [isSetUp, isBuilt] = await Promise.all([
    step('Python and database servers', setUpPython).then(async (succeeded) => {
      await setUpMysql();
      if (succeeded && has('lint')) await checkPython();
      return succeeded;
    }),
    (async () => {
      const succeeded =
        !has('package', 'e2e') || (await step('Build', () => build(onProgress, { checkTypes: false })));
      if (has('lint')) await checkTypeScript();
      return succeeded;
    })(),
  ]);
  if (!isSetUp) return;

  const projects = stages.filter(
    (stage) => stage !== 'lint' && stage !== 'e2e' && (isBuilt || stage !== 'package'),
  );
  const vitest = [
    'run',
    ...projects.map((name) => `--project=${name}`),
    '--reporter=default',
    '--reporter=json',
  ];
  if (projects.length)
    await testStep(
      'Vitest',
      (file) => command(tool('vitest'), [...vitest, `--outputFile.json=${file}`], { live: true }),
      vitestTotals,
    );
  if (has('e2e') && isBuilt)
    await testStep(
      'Playwright',
      (file) =>
        command(tool('playwright'), ['test', '--reporter=list,json'], {
          live: true,
          env: { PLAYWRIGHT_JSON_OUTPUT_FILE: file },
        }),
      playwrightTotals,
    );
}

await runAll();
console.log();
for (const { name, seconds, failed } of outcomes)
  console.log(`${failed ? '✗' : '✓'} ${name.padEnd(30)}${String(seconds).padStart(5)} s`);
console.log(`\n${totalsLine(outcomes)}`);
process.exitCode = outcomes.some(({ failed }) => failed) ? 1 : 0;
