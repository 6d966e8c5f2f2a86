import { build } from './build/build';
import { installSystemPackages } from './test/system-packages';

const onProgress = (message: string) => console.error(`• ${message}`);
await installSystemPackages(['python', 'mariadb', 'chromium', 'graphviz'], onProgress);
await build(onProgress, { checkTypes: false });
await import('@/bench/support/run');
