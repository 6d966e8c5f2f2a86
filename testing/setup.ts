import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { loadConfig, setConfig } from '@/lib/config/config';
import { freePort } from '@/lib/servers/process';

// No test may reach the developer's own database, whether through their settings or DataJoint's default.
for (const name of Object.keys(process.env)) if (name.startsWith('DJ_')) delete process.env[name];
process.env.DJ_HOST = `127.0.0.1:${await freePort()}`;

const folder = mkdtempSync(path.join(tmpdir(), 'pipedeck-state-'));
setConfig(
  loadConfig({
    DJ_HOST: process.env.DJ_HOST,
    DJ_IGNORE_CONFIG_FILE: '1',
    PIPEDECK_WORKING_DIR: folder,
    PIPEDECK_STATE_DIR: folder,
  }),
);

afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
