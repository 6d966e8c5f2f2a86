import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';
import { didYouMean } from '@/lib/suggest';
import { keyOf } from '@/lib/values/format';
import type { Row, RowKey } from '@/lib/values/types';
import { withHistory, type Recorder } from '../history/record';
import { assertMayWrite } from '../permissions';
import { mostProblems, problemsError, type Problem } from '../problems';
import { readNewRow, rowDescriber, type NewRow, type Values } from './new-row';
import { masterPairs, namesOfPart, partName, partsInOrder } from './parts';
import { createRepeatFinder } from './repeats';
import type { InsertTarget } from './statements';
import { tryInsert } from './try-insert';

type Input = Record<string, unknown>;

export interface InsertRequest {
  rows: readonly Input[];
  /** Rows for the parts of the one master in `rows`, by the part's name. They take the master's key. */
  parts?: Record<string, readonly Input[]>;
}

export interface InsertResult {
  inserted: number;
  /** As stored, with the numbers that the server gave. */
  keys: RowKey[];
}

/** Inserts all of the rows or none. A refusal lists every problem found, in `details.problems`. */
export async function insertRows(
  context: Context,
  table: Table,
  request: InsertRequest,
  signal?: AbortSignal,
): Promise<InsertResult> {
  assertMayWrite(context, table, 'insert');
  const parts = findParts(context, table, request);
  if (request.rows.length === 0) return { inserted: 0, keys: [] };
  const fail = (problems: Problem[]) => problemsError(problems, request.rows.length > 1);
  const { rows, problems } = readRows(table, request.rows);
  if (problems.length > 0) throw fail(problems);

  await withHistory(context, { action: 'insert', signal }, async (transaction, record) => {
    const refused = await insertAndRecord({ context, transaction, table }, rows, record);
    if (refused.length > 0) throw fail(refused);
    for (const [part, inputs] of parts) {
      const found = await insertPart({ context, transaction, table: part }, inputs, rows[0]!.values, record);
      if (found.length > 0) throw fail(found.map((problem) => ({ ...problem, part: part.className })));
    }
  });
  return { inserted: rows.length, keys: rows.map(({ values }) => keyOf(table, values as Row)) };
}

export function readRows(table: Table, inputs: readonly Input[]): { rows: NewRow[]; problems: Problem[] } {
  const rows: NewRow[] = [];
  const problems: Problem[] = [];
  for (const [index, input] of inputs.entries()) {
    const read = readNewRow(table, input, index + 1);
    rows.push(read.row);
    problems.push(...read.problems.slice(0, mostProblems));
    if (problems.length >= mostProblems) break;
  }
  return { rows, problems };
}

export async function insertAndRecord(
  target: InsertTarget,
  rows: NewRow[],
  record: Recorder,
): Promise<Problem[]> {
  const repeats = createRepeatFinder(target.table);
  const repeated = rows.flatMap((row) => repeats.add(row)?.problem ?? []);
  if (repeated.length > 0) return repeated;
  const problems = await tryInsert(target, rows);
  if (problems.length > 0) return problems.map(repeats.reword);
  const describe = rowDescriber(target.table);
  await record.rows(
    target.table,
    'insert',
    rows.map((row) => ({ after: describe(row) })),
  );
  return [];
}

async function insertPart(target: InsertTarget, inputs: readonly Input[], master: Values, record: Recorder) {
  const pairs = masterPairs(target.context.catalog, target.table);
  const inherited = Object.fromEntries(pairs.map(({ child, parent }) => [child, master[parent]]));
  const { rows, problems } = readRows(
    target.table,
    inputs.map((input) => ({ ...inherited, ...input })),
  );
  for (const { values, number } of problems.length === 0 ? rows : []) {
    const attributes = Object.keys(inherited).filter((name) => values[name] !== inherited[name]);
    const message = `${attributes.join(', ')} must be that of the master.`;
    if (attributes.length > 0) problems.push({ code: 'bad_value', message, attributes, row: number });
  }
  return problems.length > 0 ? problems : insertAndRecord(target, rows, record);
}

function findParts(context: Context, master: Table, { rows, parts = {} }: InsertRequest) {
  const known = partsInOrder(context.catalog, master);
  for (const name of Object.keys(parts)) {
    if (known.some((part) => namesOfPart(part).includes(name))) continue;
    const hint = didYouMean(name, known.map(partName));
    throw new AppError('bad_request', `${master.className} has no part ${name}.${hint}`);
  }
  const given = known.flatMap((part) => {
    const inputs = Object.entries(parts).flatMap(([name, some]) =>
      namesOfPart(part).includes(name) ? some : [],
    );
    return inputs.length > 0 ? [[part, inputs] as const] : [];
  });
  if (given.length > 0 && rows.length !== 1)
    throw new AppError('bad_request', 'Rows of parts go with exactly one row of their master.');
  for (const [part] of given) assertMayWrite(context, part, 'insert');
  return given;
}
