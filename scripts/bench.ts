import { readIfThere } from '@/lib/servers/lock';
import { build } from './build/build';
import { sourceHash } from './build/sources';

const builtFrom = readIfThere('dist/source-hash');
if (builtFrom === null) await build((message) => console.error(`• ${message}`), { checkTypes: false });
else if (builtFrom !== sourceHash())
  console.error('The sources have changed since the build that is measured. `npm run build` renews it.');
await import('@/bench/support/run');
