import { demo } from '@/lib/cli/demo';
import { parseFlags } from '@/lib/cli/flags';
import { MAX_HEADER_BYTES } from '@/lib/cli/listen';
import { messageOf } from '@/lib/errors';
import { generateStateClient } from './build/build';

try {
  await generateStateClient();
  process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --max-http-header-size=${MAX_HEADER_BYTES}`;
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
