import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Config } from '@/lib/config/config';
import type { Pipeline } from '@/lib/config/sections/pipelines';
import type { Account } from '@/lib/db/types';
import { messageOf } from '@/lib/errors';
import { describePipeline } from '@/lib/jobs/code/describe';
import { findProgram, run } from '@/lib/servers/process';
import { dataJointEnvironment } from '@/lib/servers/server';
import { about, counted, type Finding } from './finding';

const IMPORT_MS = 120_000;

// Finds the modules without importing them, since a pipeline connects when it is imported.
const inspectPython = `
import importlib.util, json, platform, sys
try:
    import datajoint
    version, error = datajoint.__version__, None
except Exception as caught:
    version, error = None, repr(caught)
missing = [name for name in sys.argv[1:] if not importlib.util.find_spec(name.split('.')[0])]
driver = bool(importlib.util.find_spec('psycopg2'))
print()
print(json.dumps(dict(python=platform.python_version(), datajoint=version, error=error, missing=missing, driver=driver)))`;

interface Inspection {
  python: string;
  datajoint: string | null;
  error: string | null;
  missing: string[];
  driver: boolean;
}

/** `account` is one that the database has accepted. */
export async function checkPipelines(config: Config, account: Account | undefined): Promise<Finding[]> {
  if (config.pipelines.length === 0)
    return [
      about('Python').warning(
        'No pipeline is configured, so Populate is off.',
        'To turn it on, pass --python and --module, or add "pipelines" to pipedeck.json.',
      ),
    ];
  const findings = [];
  for (const pipeline of config.pipelines) findings.push(...(await checkPipeline(pipeline, config, account)));
  return findings;
}

async function checkPipeline(
  pipeline: Pipeline,
  { server }: Config,
  account: Account | undefined,
): Promise<Finding[]> {
  const { python, cwd, command, modules } = pipeline;
  const { ok, problem, warning } = about(command ? 'Command' : 'Python');
  if (!existsSync(cwd)) return [problem(`There is no folder ${cwd}.`, "Correct the pipeline's cwd.")];
  if (command) {
    const name = command[0]!;
    const program = findProgram(name.includes('/') ? path.resolve(cwd, name) : name);
    const report = pipeline.slurm ? warning : problem;
    return [
      program
        ? ok(program)
        : report(`${name} was not found on this machine.`, "Give its full path in the pipeline's command."),
    ];
  }

  const options = {
    cwd,
    env: { ...process.env, ...pipeline.env, ...dataJointEnvironment(server, account) },
    timeout: IMPORT_MS,
  };
  let found: Inspection;
  try {
    found = JSON.parse(
      (await run(python, ['-W', 'ignore', '-c', inspectPython, ...modules], options)).split('\n').at(-1)!,
    );
  } catch (error) {
    return [
      problem(
        `${python} cannot be run: ${messageOf(error)}`,
        "Give the full path of the pipeline's Python, with --python or in pipedeck.json.",
      ),
    ];
  }
  const pip = `${python} -m pip install`;
  if (!found.datajoint)
    return [
      problem(
        `${python} cannot import DataJoint: ${found.error}`,
        `Choose the pipeline's own Python, or run: ${pip} datajoint`,
      ),
    ];
  if (
    server.backend === 'postgresql' &&
    (!found.driver || found.datajoint.localeCompare('2.1', 'en', { numeric: true }) < 0)
  )
    return [
      problem(
        `DataJoint ${found.datajoint} in ${python} cannot reach PostgreSQL.`,
        `Run: ${pip} "datajoint[postgres]>=2.1"`,
      ),
    ];
  const working = ok(`${python}: Python ${found.python}, DataJoint ${found.datajoint}`);

  const aboutModules = about('Modules');
  const names = modules.join(', ');
  if (found.missing.length)
    return [
      working,
      aboutModules.problem(
        `Python does not find ${found.missing.join(', ')} from ${cwd}.`,
        `Correct the name or the pipeline's cwd, or install the package: ${pip} -e FOLDER`,
      ),
    ];
  if (!account)
    return [
      working,
      aboutModules.warning(
        `${names}: found, but not imported, which takes a database account.`,
        'Run again with --user NAME.',
      ),
    ];

  try {
    const count = (await describePipeline(pipeline, server, account)).tables.length;
    return [
      working,
      count
        ? aboutModules.ok(`${names}: ${counted(count, 'table')} to populate`)
        : aboutModules.warning(
            `${names}: no imported or computed table.`,
            'Name the modules that define and activate those tables.',
          ),
    ];
  } catch (error) {
    return [
      working,
      aboutModules.problem(
        messageOf(error),
        `See it in full by running, in ${cwd}: ${python} -c "import ${names}"`,
      ),
    ];
  }
}
