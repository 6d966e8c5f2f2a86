import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { errorCodes } from '@/lib/errors';
import { ROUTES_HEADING, routesReference } from './routes-reference';

const page = readFileSync('docs/api.md', 'utf8');

test('the docs have every route, with its parameters', async () => {
  const reference = await routesReference();
  expect(reference).toMatch(/`DELETE T\/rows` .*`dryRun`/);
  expect(page.slice(page.indexOf(ROUTES_HEADING)), 'run `npm run docs`').toBe(reference);
}, 120_000);

test('the docs have every error code', () => {
  expect(errorCodes.filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
});

test('every link between the docs leads to a file, and the README lists every page', () => {
  const pages = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []));
  const linksOf = (file: string) =>
    [...readFileSync(file, 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
      path.join(path.dirname(file), target),
    );
  expect(['README.md', ...pages].flatMap(linksOf).filter((target) => !existsSync(target))).toEqual([]);
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(pages));
});
