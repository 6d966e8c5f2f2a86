import { startFreshDemo } from '@/testing/fresh-demo';

/** Starts the demo that specs share. Workers learn of it from the environment. */
export default async function setup() {
  if (process.env.PIPEDECK_E2E_URL) return;
  const demo = await startFreshDemo();
  process.env.PIPEDECK_E2E_STARTED_URL = demo.url;
  process.env.PIPEDECK_E2E_DIR = demo.folder;
  return demo.stop;
}
