import { createHash } from 'node:crypto';
import type { Context } from '@/lib/catalog/context';
import { qualifiedName } from '@/lib/catalog/lookup';
import { getConfig } from '@/lib/config/config';
import { plural } from '@/lib/format';
import { getState } from '@/lib/state/client';
import { jobsLink, runLink } from './links';
import { chunks, groupBy } from './lists';
import { currentServer, fromRow, type StoredRun } from './runs/store';
import { populatedTables } from './status/board';
import { causeOf } from './tables/causes';
import { jobIdentity } from './tables/connections';
import { readJobs } from './tables/read-jobs';
import type { Job } from './types';

const linesPerMessage = 15;
const idsPerStatement = 500;
/** An error that has been gone for this long is news when it comes back. A retry that fails alike is not. */
const rememberMs = 7 * 86_400_000;

/** Slack reads these three as markup, and a message could otherwise ring everybody with `<!channel>`. */
const escaped = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

const firstLine = (text: string): string => escaped(text.trim().split('\n', 1)[0]?.slice(0, 300) ?? '');

function linked(path: string, text: string): string {
  const base = getConfig().web.publicUrl?.replace(/\/$/, '');
  return base ? `<${escaped(base + path)}|${escaped(text)}>` : escaped(text);
}

async function post(url: string, lines: string[]): Promise<void> {
  const more = lines.length > linesPerMessage ? [`…and ${lines.length - linesPerMessage} more.`] : [];
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ text: [...lines.slice(0, linesPerMessage), ...more].join('\n') }),
    redirect: 'error',
    signal: AbortSignal.timeout(15_000),
  });
  await response.body?.cancel();
  // The address is itself a secret, so it stays out of the message.
  if (!response.ok) throw new Error(`The webhook answered ${response.status}.`);
}

async function announceErrors(context: Context, url: string): Promise<void> {
  const { announcedError } = await getState();
  const errors = new Map<string, Job>();
  for (const table of populatedTables(context.catalog)) {
    for (const job of await readJobs(context, table, ['error']).catch(() => [])) {
      const text = currentServer() + jobIdentity(job) + causeOf(job.errorMessage);
      errors.set(createHash('sha256').update(text).digest('base64url'), job);
    }
  }
  const seenAt = new Date();
  const known = new Map((await announcedError.findMany()).map((row) => [row.id, row.seenAt]));
  const fresh = [...errors].filter(([id]) => !known.has(id));
  const groups = groupBy(
    fresh.map(([, job]) => job),
    (job) => qualifiedName(job) + causeOf(job.errorMessage),
  );
  const lines = [...groups.values()].flatMap((jobs) => {
    const [job] = jobs;
    if (!job) return [];
    const name = linked(jobsLink(job, { cause: causeOf(job.errorMessage) }), qualifiedName(job));
    return `${plural(jobs.length, 'new error')} in ${name}: ${firstLine(job.errorMessage)}`;
  });
  if (lines.length > 0) await post(url, lines);

  for (const some of chunks(fresh, idsPerStatement))
    await announcedError.createMany({ data: some.map(([id]) => ({ id, seenAt })) });
  const aging = [...known]
    .filter(([id, at]) => errors.has(id) && +seenAt - +at > rememberMs / 7)
    .map(([id]) => id);
  for (const ids of chunks(aging, idsPerStatement))
    await announcedError.updateMany({ where: { id: { in: ids } }, data: { seenAt } });
  await announcedError.deleteMany({ where: { seenAt: { lt: new Date(+seenAt - rememberMs) } } });
}

function runLine(run: StoredRun): string {
  const name = linked(
    runLink(run.id),
    run.schedule ? `Schedule ${run.schedule}` : `Run of ${run.request.table} by ${run.user}`,
  );
  const made = run.steps.reduce((sum, step) => sum + step.made, 0);
  const outcome = run.status === 'cancelled' ? 'was cancelled' : run.status;
  return `${name} ${outcome}: ${plural(made, 'key')} made. ${firstLine(run.reason ?? '')}`.trim();
}

/** A schedule is news when it made something, or when it ended otherwise than the time before. */
async function isNews(run: StoredRun): Promise<boolean> {
  if (!run.schedule || run.steps.some((step) => step.made > 0)) return true;
  if (run.status === 'succeeded') return false;
  const previous = await (
    await getState()
  ).run.findFirst({
    where: { server: run.server, schedule: run.schedule, createdAt: { lt: run.createdAt } },
    orderBy: { createdAt: 'desc' },
  });
  return previous?.status !== run.status || previous.reason !== run.reason;
}

async function announceRuns(url: string): Promise<void> {
  const state = await getState();
  const where = { server: currentServer(), announced: false, finishedAt: { not: null } };
  const runs = (
    await state.run.findMany({ where, orderBy: { finishedAt: 'asc' }, take: linesPerMessage })
  ).map(fromRow);
  const lines = [];
  for (const run of runs) if (await isNews(run)) lines.push(runLine(run));
  if (lines.length > 0) await post(url, lines);
  if (runs.length > 0)
    await state.run.updateMany({
      where: { id: { in: runs.map(({ id }) => id) } },
      data: { announced: true },
    });
}

/** Posts what has not been posted. Nothing counts as posted until the webhook has taken it. */
export async function announce(openContext: () => Promise<Context>): Promise<void> {
  const url = getConfig().runs.webhook?.url;
  if (!url) return;
  await announceRuns(url);
  await announceErrors(await openContext(), url);
}
