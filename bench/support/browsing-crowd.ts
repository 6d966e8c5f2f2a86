import { setTimeout as sleep } from 'node:timers/promises';
import type { Account } from '@/lib/db/types';
import { withParameters } from '@/lib/links';

export interface Pipeline {
  schema: string;
  subjects: number;
  sessions: number;
  trials: number;
}

export interface Answer {
  endedAt: number;
  ms: number;
  /** `unavailable` is the answer that says the database is down; `wrong` is any other that is not right. */
  outcome: 'right' | 'unavailable' | 'wrong';
}

/** An address, and text that the right answer holds. */
type Click = [address: string, expected: string];

function clicks({ schema, subjects, sessions, trials }: Pipeline, pick: (count: number) => number): Click[] {
  const key = { subject: 1 + pick(subjects), session: 1 + pick(sessions) };
  const where = `subject = ${key.subject} and session = ${key.session}`;
  const label = `s${key.subject}-${key.session}.`;
  const page = (path: string, query: Record<string, string>) =>
    withParameters(`/tables/${schema}/${path}`, query);
  const api = (path: string, query: Record<string, string>) => `/api/v1${page(path, query)}`;
  const row = { key: JSON.stringify(key) };
  return [
    [page('Trial', { where }), label],
    [api('Trial/count', { where }), `{"count":${trials}}`],
    [api('Trial/rows', { where, sort: '-onset' }), label],
    [api('Trial/summary', { where, by: 'outcome' }), `"measures":[${trials / 2}]`],
    [api('Session/rows', { where: `subject = ${key.subject} and has Trial(outcome = 'hit')` }), label],
    [page('Session/row', row), label],
    [api('Session/downstream', row), `"count":${trials}`],
    [api('Session/value/lines', { ...row, attribute: 'trace' }), '4321'],
    ['/api/v1/progress', '__score'],
  ];
}

/** Signs in, and gives a function that clicks once. Each person has a seeded order of their own. */
export async function openBrowser(url: string, account: Account, pipeline: Pipeline, seed: number) {
  const signIn = await fetch(`${url}/api/v1/session`, { method: 'POST', body: JSON.stringify(account) });
  const cookie = signIn.headers.get('set-cookie')?.split(';')[0] ?? '';
  const pick = (count: number): number => (seed = (seed * 48_271) % 2_147_483_647) % count;

  async function click(): Promise<Answer> {
    const choices = clicks(pipeline, pick);
    const [address, expected] = choices[pick(choices.length)]!;
    const start = performance.now();
    const ask = async (path: string) => {
      const response = await fetch(url + path, { headers: { cookie }, redirect: 'manual' });
      return { response, text: await response.text() };
    };
    let { response, text } = await ask(address);
    // A table's page comes without rows if they were slow or failed, and its script then asks for them.
    if (text.includes('\\"page\\":null'))
      ({ response, text } = await ask(`/api/v1${address.replace('?', '/rows?')}`));
    const endedAt = performance.now();
    const saysUnavailable = /database_unavailable|\/unavailable/.test(
      response.headers.get('location') ?? text,
    );
    const outcome =
      response.ok && text.includes(expected) ? 'right' : saysUnavailable ? 'unavailable' : 'wrong';
    if (outcome === 'wrong') console.error(`${response.status} for ${address}: ${text.slice(0, 200)}`);
    return { endedAt, ms: endedAt - start, outcome };
  }

  /** Clicks about once a second until told to stop. */
  async function browse(signal: AbortSignal, answers: Answer[]): Promise<void> {
    while (!signal.aborted) {
      await sleep(pick(2000));
      answers.push(await click());
    }
  }
  return { click, browse };
}
