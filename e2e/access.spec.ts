import { readdirSync, readFileSync } from 'node:fs';
import type { Account } from '@/lib/db/types';
import { basicAuthorization } from '@/testing/serve';
import {
  descriptions,
  detours,
  listings,
  publicOperations,
  reads,
  savingAView,
  writes,
  type ApiRequest,
} from './support/every-request';
import { openGuardedLab, secretName, secretValue, type GuardedLab } from './support/guarded-lab';
import { search } from './support/search';
import { expect, test } from './support/test';

// The last test makes the owner's writes, which the others try in vain.
test.describe.configure({ mode: 'serial' });

interface Visitor {
  name: string;
  headers: Record<string, string>;
  secrets: RegExp;
}

let guarded: GuardedLab;
let fingerprint: string;
let before: unknown;
let owner: Visitor, stranger: Visitor, outsider: Visitor, inserter: Visitor, reader: Visitor;

async function visitor(name: string, account: Account, secrets: RegExp): Promise<Visitor> {
  const answer = await fetch(`${guarded.served.url}/api/v1/session`, {
    method: 'POST',
    body: JSON.stringify(account),
  });
  return { name, headers: { cookie: answer.headers.get('set-cookie')!.split(';')[0]! }, secrets };
}

test.beforeAll(async () => {
  test.setTimeout(180_000);
  guarded = await openGuardedLab();
  const { lab, vault, open } = guarded;
  const [values, all] = [new RegExp(secretValue, 'i'), new RegExp(`${secretValue}|${secretName}`, 'i')];
  const nothing = /(?!)/;
  stranger = { name: 'a stranger', headers: {}, secrets: all };
  owner = await visitor('the owner', lab.owner, nothing);
  outsider = await visitor('an account without the vault', await lab.account({ [open]: ['all'] }), all);
  reader = await visitor('an account that only reads', await lab.account({ [vault]: ['select'] }), nothing);
  inserter = await visitor(
    'an account that sees the tables and cannot read them',
    await lab.account({ [open]: ['select'], [vault]: ['insert'] }),
    values,
  );
  const preview = { where: 'mouse = 4' };
  ({ fingerprint } = await guarded.asOwner('POST', `/tables/${vault}/Mouse/delete/preview`, preview));
  before = await guarded.snapshot();
});
test.afterAll(() => guarded.close());

/** Whatever the answer is, it holds none of the visitor's secrets and is no fault of the server's. */
async function visit(who: Visitor, address: string, init: RequestInit = {}) {
  const answer = await fetch(guarded.served.url + address, {
    ...init,
    headers: { ...who.headers, ...init.headers },
    redirect: 'manual',
  });
  const text = await answer.text();
  const what = `${init.method ?? 'GET'} ${address} by ${who.name}: ${text.slice(0, 300)}`;
  expect.soft(JSON.stringify([...answer.headers]) + text, what).not.toMatch(who.secrets);
  expect.soft(answer.status, what).toBeLessThan(500);
  return { status: answer.status, headers: answer.headers, text, what };
}

function send(who: Visitor, { operation, id = '', table, query, body }: ApiRequest, headers = {}) {
  const [method, route] = operation.split(' ') as [string, string];
  const path = route.replace(/^T/, `/tables/${table ?? `${guarded.vault}/Mouse`}`).replace('{id}', id);
  return visit(who, `/api/v1${path}?${new URLSearchParams(query)}`, {
    method,
    headers,
    body: typeof body === 'string' ? body : JSON.stringify(body),
  });
}

async function expectStatus(who: Visitor, request: ApiRequest, statuses: number[], headers = {}) {
  const { status, what } = await send(who, request, headers);
  expect.soft(statuses, what).toContain(status);
}

const refused = [400, 403, 404];

test('the requests below are all the routes there are', async () => {
  const { paths } = await guarded.asOwner('GET', '/openapi.json');
  const documented = Object.entries<object>(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map(
      (method) => `${method.toUpperCase()} ${path.replace('/tables/{schema}/{table}', 'T')}`,
    ),
  );
  const tried = [
    listings(),
    descriptions(),
    reads(guarded),
    writes(guarded, ''),
    savingAView(guarded),
  ].flat();
  expect(new Set([...publicOperations, ...tried.map(({ operation }) => operation)])).toEqual(
    new Set(documented),
  );
});

test('no route shows the vault, though its owner has just filled every cache', async () => {
  for (const request of [...listings(), ...detours(guarded)]) {
    await expectStatus(owner, request, [200]);
    await expectStatus(stranger, request, [401]);
    await send(outsider, request);
    await send(inserter, request);
  }
  for (const request of listings()) {
    const { text, what } = await send(outsider, request);
    // The server itself tells of a table that a visible foreign key refers to.
    if (!request.operation.includes('catalog')) expect.soft(text, what).not.toContain(guarded.vault);
  }
  for (const request of [...descriptions(), ...reads(guarded)]) {
    await expectStatus(owner, request, [200]);
    await expectStatus(stranger, request, [401]);
    await expectStatus(outsider, request, refused);
    await send(inserter, request);
  }
  const counting = detours(guarded).find(({ operation }) => operation === 'GET T/count')!;
  for (const who of [outsider, inserter]) await expectStatus(who, counting, refused);
  const guess = basicAuthorization({ user: guarded.lab.owner.user, password: 'guess' });
  await expectStatus(stranger, reads(guarded)[0]!, [401], { authorization: guess });
});

test('no page shows the vault', async () => {
  const { vault, ids } = guarded;
  const pages = readdirSync('app/(app)', { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('page.tsx'))
    .map((file) =>
      `/${file}`
        .replace(/\/?page\.tsx$/, '')
        .replace('[schema]', vault)
        .replace('[table]', 'Mouse')
        .replace('[id]', ids.failedRun),
    );
  const query = new URLSearchParams({ key: '{"mouse":1}', duplicate: '{"mouse":1}', attribute: 'data' });
  let shownToOwner = '';
  for (const address of pages.map((page) => `${page || '/'}?${query}`)) {
    shownToOwner += (await visit(owner, address)).text;
    expect.soft((await visit(stranger, address)).headers.get('location'), address).toMatch(/^\/sign-in/);
    for (const who of [outsider, inserter]) await visit(who, address);
    // What a page's links load in place of the whole document.
    for (const who of [stranger, outsider, inserter])
      await visit(who, `${address}&_rsc`, { headers: { rsc: '1' } });
  }
  expect(shownToOwner).toContain(secretValue);
  expect(shownToOwner).toContain(secretName);
});

test('search finds nothing of the vault', async ({ page, context }) => {
  for (const [who, found] of [
    [owner, true],
    [outsider, false],
  ] as const) {
    const [name, value] = who.headers.cookie!.split('=') as [string, string];
    await context.addCookies([{ name, value, url: guarded.served.url }]);
    await page.goto(`${guarded.served.url}/history`);
    await expect(page.getByText('Any action')).toBeAttached();
    await search(page, secretName);
    await expect(page.getByRole('dialog')).toContainText(found ? 'UndisclosedPlan' : /Nothing/);
  }
});

test('no route or server action changes anything without the grant, or from another site', async () => {
  for (const request of writes(guarded, fingerprint)) {
    await expectStatus(stranger, request, [401]);
    for (const who of [outsider, reader]) await expectStatus(who, request, refused);
    await expectStatus(owner, request, [403], { origin: 'https://elsewhere.example' });
    await expectStatus(owner, request, [403], { 'sec-fetch-site': 'same-site' });
  }
  for (const who of [outsider, inserter]) await expectStatus(who, savingAView(guarded), refused);
  await expectStatus(stranger, savingAView(guarded), [401]);
  const intoTheVault = {
    operation: 'DELETE T/rows',
    table: `${guarded.open}/Rig`,
    query: { where: 'rig = 1' },
  };
  await expectStatus(outsider, intoTheVault, [403, 409]);

  const manifest = JSON.parse(readFileSync('dist/web/.next/server/server-reference-manifest.json', 'utf8'));
  const actions = Object.entries<{ exportedName: string }>(manifest.node).filter(
    ([, { exportedName }]) => exportedName !== 'submitSignIn',
  );
  const inputs: Record<string, unknown> = {
    startRunAction: { table: `${guarded.vault}.Score` },
    cancelRunAction: guarded.ids.activeRun,
  };
  expect(actions.map(([, { exportedName }]) => exportedName).sort()).toEqual(Object.keys(inputs).sort());
  for (const [id, { exportedName }] of actions) {
    const call = (who: Visitor, headers = {}) =>
      visit(who, `/runs/${guarded.ids.activeRun}`, {
        method: 'POST',
        headers: { 'next-action': id, origin: guarded.served.url, ...headers },
        body: JSON.stringify([inputs[exportedName]]),
      });
    expect.soft((await call(stranger)).text).toContain('"code":"unauthenticated"');
    expect.soft((await call(outsider)).text).toMatch(/"code":"(not_found|forbidden)"/);
    expect.soft((await call(reader)).text).toContain('"code":"forbidden"');
    expect.soft((await call(owner, { 'sec-fetch-site': 'cross-site' })).text).toContain('another site');
  }
  expect(await guarded.snapshot()).toEqual(before);
});

test('the owner can make those same writes, and the log tells of no secret', async () => {
  for (const request of [...writes(guarded, fingerprint), savingAView(guarded)])
    await expectStatus(owner, request, [200]);
  expect(await guarded.snapshot()).not.toEqual(before);
  const log = guarded.served.log();
  for (const line of log.trim().split('\n')) expect(JSON.parse(line)).toHaveProperty('level');
  for (const secret of [secretValue, guarded.lab.owner.password, owner.headers.cookie!.split('=')[1]!])
    expect(log).not.toContain(secret);
});
