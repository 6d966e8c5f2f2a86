import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { ServerSettings } from '@/lib/db/types';
import { messageOf } from '@/lib/errors';
import { singleton } from '@/lib/singleton';
import { findDataJointSettings, type Environment, type Stores } from './datajoint';
import { parseJson, readJsonFile, wrongSetting } from './parse';
import { readSettings, type Settings } from './settings';

export interface DemoAccount {
  user: string;
  password: string;
  role: string;
}

export interface Config extends Settings {
  /** The only folder that is written to. */
  stateDir: string;
  /** Relative paths in the settings start here: the folder of pipedeck.json, or the one we were started in. */
  baseDir: string;
  /** The files that were read. */
  files: { pipedeck: string | null; datajoint: string | null };
  server: ServerSettings;
  stores: Stores;
  /** Set only by `pipedeck demo`, whose sign-in page offers them. */
  demoAccounts?: DemoAccount[];
}

const current = singleton<{ config?: Config }>('config', () => ({}));

export function getConfig(): Config {
  return (current.config ??= loadConfig(process.env));
}

export function setConfig(config: Config): void {
  current.config = config;
}

const resolve = (folder: string, file: string) => path.resolve(/*turbopackIgnore: true*/ folder, file);

/** The command hands its flags to the web server as `PIPEDECK_*` variables. */
export function loadConfig(env: Environment): Config {
  const workingDir = env.PIPEDECK_WORKING_DIR || process.cwd();
  const candidate = resolve(workingDir, env.PIPEDECK_CONFIG || 'pipedeck.json');
  const file = env.PIPEDECK_CONFIG || existsSync(candidate) ? candidate : null;
  const baseDir = file ? path.dirname(file) : workingDir;
  const settings = readSettings(file ? readJsonFile(file) : {}, file ?? undefined);
  const datajoint = findDataJointSettings(workingDir, env);
  const tlsCa = settings.database.tlsCa ? resolve(baseDir, settings.database.tlsCa) : datajoint.tlsCa;

  return {
    ...settings,
    pipelines: [...withAbsolutePaths(settings.pipelines, baseDir), ...pipelinesOfFlags(env, workingDir)],
    stateDir: resolve(workingDir, env.PIPEDECK_STATE_DIR || '.pipedeck'),
    baseDir,
    files: { pipedeck: file, datajoint: datajoint.file },
    server: tlsCa ? { ...datajoint.server, tls: { mode: 'require', ca: readCa(tlsCa) } } : datajoint.server,
    stores: datajoint.stores,
    demoAccounts: env.PIPEDECK_DEMO_ACCOUNTS
      ? (parseJson(env.PIPEDECK_DEMO_ACCOUNTS, 'PIPEDECK_DEMO_ACCOUNTS') as DemoAccount[])
      : undefined,
  };
}

function pipelinesOfFlags(env: Environment, workingDir: string): Settings['pipelines'] {
  if (!env.PIPEDECK_MODULES) {
    if (env.PIPEDECK_PYTHON) throw wrongSetting('--python: expected at least one --module with it');
    return [];
  }
  const pipeline = { python: env.PIPEDECK_PYTHON || undefined, modules: env.PIPEDECK_MODULES.split(',') };
  return withAbsolutePaths(readSettings({ pipelines: [pipeline] }, '--module').pipelines, workingDir);
}

/** A bare name such as `python3` is left for the PATH. */
function withAbsolutePaths(pipelines: Settings['pipelines'], folder: string): Settings['pipelines'] {
  return pipelines.map((pipeline) => ({
    ...pipeline,
    cwd: resolve(folder, pipeline.cwd),
    ...(pipeline.python && /[\\/]/.test(pipeline.python) && { python: resolve(folder, pipeline.python) }),
  }));
}

function readCa(file: string): string {
  let text;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    throw wrongSetting(`database.tlsCa: expected a readable PEM file (${messageOf(error)})`);
  }
  if (!text.includes('-----BEGIN CERTIFICATE-----'))
    throw wrongSetting(`database.tlsCa: expected a PEM certificate in ${file}`);
  return text;
}
