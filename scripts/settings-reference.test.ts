import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { flagsOfCommand } from '@/lib/cli/flags';
import { readSettings } from '@/lib/config/settings';
import { productFiles } from './build/sources';
import { REFERENCE_HEADING, settingsReference } from './settings-reference';

const page = readFileSync('docs/configuration.md', 'utf8');

test('the docs have every setting, with its default', () => {
  expect(settingsReference()).toContain('| `database.connectionsTotal` | `64` |');
  expect(page.slice(page.indexOf(REFERENCE_HEADING)), 'run `npm run docs`').toBe(settingsReference());
});

test('the docs have every flag, and every DataJoint variable that is read', () => {
  const source = productFiles()
    .filter((file) => file.startsWith('lib/config/'))
    .map((file) => readFileSync(file, 'utf8'));
  const flags = Object.values(flagsOfCommand)
    .flat()
    .map((flag) => `--${flag}`);
  expect(
    [...flags, ...source.join().match(/\bDJ_[A-Z_]+/g)].filter((name) => !page.includes(`\`${name}`)),
  ).toEqual([]);
});

test("the docs' example of pipedeck.json is valid", () => {
  const [, example] = /## pipedeck\.json[^]*?```json\n([^]*?)```/.exec(page);
  expect(readSettings(JSON.parse(example)).pipelines).toHaveLength(1);
});
