import { readFileSync, writeFileSync } from 'node:fs';
import { ROUTES_HEADING, routesReference } from './routes-reference';
import { REFERENCE_HEADING, settingsReference } from './settings-reference';

function replaceLastSection(file: string, heading: string, section: string): void {
  writeFileSync(file, readFileSync(file, 'utf8').split(heading)[0] + section);
}

replaceLastSection('docs/configuration.md', REFERENCE_HEADING, settingsReference());
replaceLastSection('docs/api.md', ROUTES_HEADING, await routesReference());
