import { expect, test } from 'vitest';
import { z } from 'zod';
import { assertSameOrigin } from './credentials';
import { flag, parseJsonExactly, readBody, readQuery } from './input';
import { localPath } from './page-headers';

test('numbers that a double would round come as text', () => {
  expect(
    parseJsonExactly(
      '[648518346341351809, 9007199254740991, 0.1, 0.30000000000000004, 0.12345678901234567891, 1e400]',
    ),
  ).toEqual([
    '648518346341351809',
    9007199254740991,
    0.1,
    0.30000000000000004,
    '0.12345678901234567891',
    '1e400',
  ]);
});

test('a mistyped, repeated or ill-formed parameter is refused', () => {
  const read = (query) => readQuery(z.object({ dryRun: flag() }), new URLSearchParams(query));
  expect(read('dryRun=true')).toEqual({ dryRun: true });
  expect(read('')).toEqual({ dryRun: false });
  expect(() => read('dry_run=true')).toThrow('Did you mean dryRun?');
  expect(() => read('dryRun=true&dryRun=false')).toThrow('twice');
  expect(() => read('dryRun=')).toThrow('dryRun');
});

test('an endless body is refused at its limit', async () => {
  const body = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(1024)) });
  const request = new Request('http://localhost', { method: 'POST', body, duplex: 'half' });
  await expect(readBody(request, 4096)).rejects.toMatchObject({ code: 'too_large' });
});

test.each([
  [{}, true],
  [{ origin: 'http://lab:3000' }, true],
  [{ origin: 'http://lab:3001' }, false],
  [{ origin: 'null' }, false],
  [{ 'sec-fetch-site': 'same-origin' }, true],
  [{ 'sec-fetch-site': 'same-site' }, false],
  [{ origin: 'http://other.example', 'x-forwarded-host': 'other.example' }, false],
])('a write with %j is ours: %s', (headers, isOwn) => {
  const check = expect(() => assertSameOrigin(new Headers({ host: 'lab:3000', ...headers })));
  (isOwn ? check.not : check).toThrow('another site');
});

test('sign-in leads on only to our own pages', () => {
  expect(localPath('/tables/a/B?where=x%3D1')).toBe('/tables/a/B?where=x%3D1');
  for (const next of [
    '//other.example',
    '/\\other.example',
    '/.//other.example',
    'https://other.example',
    '/\t/other.example',
    undefined,
  ]) {
    expect(localPath(next)).toBe('/');
  }
});
