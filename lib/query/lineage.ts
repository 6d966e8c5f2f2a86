import pLimit from 'p-limit';
import type { Context } from '@/lib/catalog/context';
import { topologicalOrder } from '@/lib/catalog/graph';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table, TableId } from '@/lib/catalog/types';
import type { QueryOptions } from '@/lib/db/types';
import { AppError, isAppError } from '@/lib/errors';
import { parseKey } from '@/lib/values/bind';
import type { RowKey } from '@/lib/values/types';
import { contextRestriction } from './context-row';
import { countRows } from './count';
import { keyRestriction } from './restriction/build';
import { printRelated } from './restriction/print';
import { routeChoices } from './routes/choose';
import { climb } from './routes/climb';
import { linealPaths, listsAllPaths } from './routes/find';
import { crossesParts, type Path } from './routes/path';
import { restrictionAlong } from './routes/restriction-along';
import { fetchRows } from './rows';
import type { RelatedResponse, RelatedTable, UpstreamResponse } from './types';

/** Leaves most of an account's connections to its other pages. */
const queriesAtOnce = 3;
const upstreamRowsListed = 20;

interface Question {
  table: Table;
  where: string;
  /** More routes lead there than we follow. */
  incomplete?: boolean;
}

/** By foreign keys alone where they lead there, as `Diagram.trace` goes; otherwise through parts. */
function askAlong(catalog: Catalog, other: Table, table: Table, key: RowKey, relation: Path['relation']) {
  const paths = linealPaths(catalog, other, table).filter((path) => path.relation === relation);
  const plain = paths.filter((path) => !crossesParts(path));
  const crossing = plain.length === 0;
  return {
    table: other,
    where: restrictionAlong(catalog, other, table, key, crossing ? paths : plain),
    incomplete: !listsAllPaths(catalog, other, table, crossing ? 'crossing' : 'plain'),
    crossing,
  };
}

/** One table's failure is reported in its place, and holds back no other. */
function answerEach<Answer extends object>(
  questions: Question[],
  unanswered: Answer,
  ask: (question: Question) => Promise<Answer & { count: number }>,
): Promise<(RelatedTable & Answer)[]> {
  return pLimit(queriesAtOnce).map(questions, async (question) => {
    const about = { table: question.table.id, where: question.where };
    try {
      if (question.incomplete)
        throw new AppError('too_large', 'Too many routes lead here to follow them all.');
      return { ...about, ...(await ask(question)) };
    } catch (error) {
      if (!isAppError(error) || ['cancelled', 'database_unavailable', 'unauthenticated'].includes(error.code))
        throw error;
      return { ...about, ...unanswered, count: null, error: error.toJSON() };
    }
  });
}

async function countEach(
  context: Context,
  questions: Question[],
  options?: QueryOptions,
): Promise<RelatedResponse> {
  const tables = await answerEach(questions, {}, async ({ table, where }) => ({
    count: await countRows(context, table, { where }, options),
  }));
  return { tables };
}

const readable = (catalog: Catalog, ids: Iterable<TableId>): Table[] =>
  [...ids].flatMap((id) => catalog.tables[id] ?? []).filter((table) => table.can.select);

/** The rows that a row came from. A part on the way, as of a merge table, is listed before what it leads to. */
export async function upstreamOf(
  context: Context,
  table: Table,
  given: Record<string, unknown>,
  options?: QueryOptions,
): Promise<UpstreamResponse> {
  const { catalog } = context;
  const key = parseKey(table, given);
  const { paths } = climb(catalog, table);
  const questions = new Map<TableId, Question & { crossing: boolean }>();
  for (const other of readable(catalog, paths.keys())) {
    const question = askAlong(catalog, other, table, key, 'downstream');
    const intoParts = question.crossing
      ? paths.get(other.id)?.flatMap(({ hops }) => hops.filter((hop) => hop.throughPart))
      : [];
    for (const { from: master, to: part } of intoParts ?? []) {
      const whose = master.id === table.id ? keyRestriction(key) : questions.get(master.id)?.where;
      if (whose === undefined || paths.has(part.id) || !part.can.select) continue;
      const via = routeChoices(catalog, part, master).ambiguous ? 'any' : [];
      questions.set(part.id, {
        table: part,
        where: `has ${printRelated(qualifiedName(master), whose, via)}`,
        crossing: true,
      });
    }
    questions.set(other.id, question);
  }
  const tables = await answerEach<Pick<UpstreamResponse['tables'][number], 'rows'>>(
    [...questions.values()],
    { rows: [] },
    async ({ table: other, where }) => {
      const { rows, next } = await fetchRows(context, other, { where, limit: upstreamRowsListed }, options);
      return { rows, count: next ? await countRows(context, other, { where }, options) : rows.length };
    },
  );
  // The sources of a merge table that this row did not come from are no part of its story.
  return { tables: tables.filter((one) => one.count !== 0 || !questions.get(one.table)?.crossing) };
}

/** How many rows depend on a row in each table below it, parents before children. */
export async function downstreamOf(
  context: Context,
  table: Table,
  given: Record<string, unknown>,
  options?: QueryOptions,
): Promise<RelatedResponse> {
  const { catalog } = context;
  const key = parseKey(table, given);
  const below = readable(catalog, topologicalOrder(catalog)).filter((other) =>
    climb(catalog, other).paths.has(table.id),
  );
  return countEach(
    context,
    below.map((other) => askAlong(catalog, other, table, key, 'upstream')),
    options,
  );
}

/** How many rows each table shows with this row as the context. Tables that it does not restrict are left out. */
export async function relatedTo(
  context: Context,
  table: Table,
  given: Record<string, unknown>,
  options?: QueryOptions,
): Promise<RelatedResponse> {
  const { catalog } = context;
  const row = { table: table.id, key: parseKey(table, given) };
  const questions = readable(catalog, topologicalOrder(catalog)).flatMap((other) => {
    const where = contextRestriction(catalog, other, row);
    return where === null ? [] : { table: other, where };
  });
  return countEach(context, questions, options);
}
