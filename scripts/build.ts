import { messageOf } from '@/lib/errors';
import { build } from './build/build';

try {
  await build((message) => console.error(`• ${message}`));
} catch (error) {
  console.error(messageOf(error));
  process.exit(1);
}
