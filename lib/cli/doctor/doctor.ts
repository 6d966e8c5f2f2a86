import { loadConfig, setConfig } from '@/lib/config/config';
import { findDataJointSettings, type Environment } from '@/lib/config/datajoint';
import { closeAllConnections } from '@/lib/db/connect';
import type { Account } from '@/lib/db/types';
import { messageOf } from '@/lib/errors';
import { environmentOfFlags, type Flags } from '../flags';
import { style } from '../style';
import { askPassword } from './ask-password';
import { checkDatabase, checkWorkerAccount } from './database';
import { about, counted, type Finding } from './finding';
import { checkPipelines } from './pipelines';
import { checkSlurm } from './slurm';
import { checkStateFolder } from './state';
import { checkStores } from './stores';

const MARKS = { ok: ['green', '✓'], warning: ['yellow', '!'], problem: ['red', '✗'] } as const;
const SUBJECT_WIDTH = 14;

export async function doctor(flags: Flags): Promise<void> {
  const account = flags.user ? { user: flags.user, password: await askPassword(flags.user) } : undefined;
  let problems = 0;
  for await (const finding of examine({ ...process.env, ...environmentOfFlags(flags) }, account)) {
    console.log(format(finding));
    if (finding.status === 'problem') problems++;
  }
  await closeAllConnections();
  console.log(`\n${problems ? `${counted(problems, 'problem')} to mend.` : 'Ready for `pipedeck serve`.'}`);
  process.exitCode = problems ? 1 : 0;
}

/** Looks as `given`, or else as the account in DataJoint's configuration. It changes nothing. */
export async function* examine(env: Environment, given?: Account): AsyncIterable<Finding> {
  const settings = about('Settings');
  let config;
  try {
    config = loadConfig(env);
  } catch (error) {
    return yield settings.problem(messageOf(error), 'Correct it; docs/configuration.md lists the settings.');
  }
  setConfig(config);
  yield settings.ok(
    Object.values(config.files).filter(Boolean).join(', ') || 'no files; the environment and defaults apply',
  );
  yield checkStateFolder(config.stateDir);

  const account = given ?? findDataJointSettings(env.PIPEDECK_WORKING_DIR ?? process.cwd(), env).account;
  const { findings, catalog } = await checkDatabase(config, account);
  yield* findings;
  yield* await checkWorkerAccount(config);
  yield* await checkStores(config, catalog);
  yield* await checkPipelines(config, catalog ? account : undefined);
  yield* await checkSlurm(config.pipelines);
}

function format(finding: Finding): string {
  const [colour, mark] = MARKS[finding.status];
  const text =
    finding.status === 'ok' ? finding.message : `${finding.message}\n${style('bold', `→ ${finding.mend}`)}`;
  return `${style(colour, mark)} ${finding.subject.padEnd(SUBJECT_WIDTH)} ${text.replaceAll('\n', `\n${' '.repeat(SUBJECT_WIDTH + 3)}`)}`;
}
