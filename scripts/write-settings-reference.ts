import { readFileSync, writeFileSync } from 'node:fs';
import { REFERENCE_HEADING, settingsReference } from './settings-reference';

const file = 'docs/configuration.md';
writeFileSync(file, readFileSync(file, 'utf8').split(REFERENCE_HEADING)[0] + settingsReference());
