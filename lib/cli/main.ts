import path from 'node:path';
import { packageRoot } from '@/lib/config/package-root';
import { readJsonFile } from '@/lib/config/parse';
import { messageOf } from '@/lib/errors';
import { flagsOfCommand, parseFlags, type Command, type Flags } from './flags';
import { usage } from './usage';

/** Loaded when called, so that the web server does not carry the other commands in memory. */
const commands: Record<Command, (flags: Flags) => Promise<void>> = {
  serve: async (flags) => (await import('./serve')).serve(flags),
  demo: async (flags) => (await import('./demo')).demo(flags),
  doctor: async (flags) => (await import('./doctor/doctor')).doctor(flags),
};

export async function main(args: string[]): Promise<void> {
  const [command, ...rest] = args;
  if (command === '--version' || command === '-v')
    return console.log(
      (readJsonFile(path.join(packageRoot(), 'package.json')) as { version: string }).version,
    );
  if (!command || command === 'help' || args.includes('--help') || args.includes('-h'))
    return console.log(usage);
  try {
    if (!Object.hasOwn(flagsOfCommand, command))
      throw new Error(`${command}: expected one of the commands ${Object.keys(commands).join(', ')}`);
    await commands[command as Command](parseFlags(command as Command, rest));
  } catch (error) {
    console.error(messageOf(error));
    process.exit(1);
  }
}
