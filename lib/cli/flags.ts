import { parseArgs, type ParseArgsConfig } from 'node:util';
import { wrongSetting } from '@/lib/config/parse';

const text = { type: 'string' } as const;

const options = {
  port: text,
  host: text,
  config: text,
  'state-dir': text,
  python: text,
  module: { type: 'string', multiple: true },
  user: text,
  postgres: { type: 'boolean' },
} satisfies ParseArgsConfig['options'];

export const flagsOfCommand = {
  serve: ['port', 'host', 'config', 'state-dir', 'python', 'module'],
  demo: ['port', 'state-dir', 'python', 'postgres'],
  doctor: ['config', 'state-dir', 'python', 'module', 'user'],
} satisfies Record<string, (keyof typeof options)[]>;

export type Command = keyof typeof flagsOfCommand;
export type Flags = ReturnType<typeof parseFlags>;

export function parseFlags(command: Command, args: string[]) {
  const allowed: string[] = flagsOfCommand[command];
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'option-terminator' || (token.kind === 'option' && allowed.includes(token.name)))
      continue;
    const given = token.kind === 'option' ? token.rawName : token.value;
    throw wrongSetting(
      `${given}: not a flag of ${command}; expected ${allowed.map((name) => `--${name}`).join(', ')}`,
    );
  }
  const { values } = parseArgs({ args, options });
  const empty = Object.entries(values).find(([, value]) => [value].flat().includes(''));
  if (empty) throw wrongSetting(`--${empty[0]}: expected a value`);
  const { port, 'state-dir': stateDir, module, ...rest } = values;
  if (port && !(/^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65535))
    throw wrongSetting(`--port: expected a number from 1 to 65535, not "${port}"`);
  return { ...rest, port: port ? Number(port) : undefined, stateDir, modules: module };
}

/** The flags as `loadConfig` reads them. The folder is recorded because the web server leaves it. */
export function environmentOfFlags(flags: Flags): Record<string, string> {
  const env = {
    PIPEDECK_WORKING_DIR: process.env.PIPEDECK_WORKING_DIR || process.cwd(),
    PIPEDECK_CONFIG: flags.config,
    PIPEDECK_STATE_DIR: flags.stateDir,
    PIPEDECK_PYTHON: flags.python,
    PIPEDECK_MODULES: flags.modules?.join(','),
  };
  return Object.fromEntries(
    Object.entries(env).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
}
