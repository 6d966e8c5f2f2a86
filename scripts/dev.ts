import { demo } from '@/lib/cli/demo';
import { parseFlags } from '@/lib/cli/flags';
import { messageOf } from '@/lib/errors';

try {
  await demo(parseFlags('demo', process.argv.slice(2)), [
    'node_modules/next/dist/bin/next',
    'dev',
    '--hostname',
    '127.0.0.1',
  ]);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
