import { parseFlags } from '@/lib/cli/flags';
import { main } from '@/lib/cli/main';
import { messageOf } from '@/lib/errors';
import { build } from './build/build';

const args = process.argv.slice(2);
try {
  if (!args.includes('--help')) {
    // A wrong flag is refused before the minutes that a first build takes.
    parseFlags('demo', args);
    await build((message) => console.log(`• ${message}`), { checkTypes: false });
  }
} catch (error) {
  console.error(messageOf(error));
  process.exit(1);
}
await main(['demo', ...args]);
