import { createHash, hash } from 'node:crypto';
import { isAppError } from '@/lib/errors';
import { encodeInput } from '@/lib/values/blob/write';
import { keyOf } from '@/lib/values/format';
import type { BlobInput } from '@/lib/values/types';
import { findMissingParents } from '../explain';
import type { Recorder } from '../history/record';
import { rowDescriber, type NewRow } from '../insert/new-row';
import { createRepeatFinder } from '../insert/repeats';
import { counterOf, type InsertTarget } from '../insert/statements';
import { findConflicts, tryInsert, writeTargetOf } from '../insert/try-insert';
import type { Problem } from '../problems';
import { findStoredRows, tupleOf } from '../stored-rows';
import { changesOf, differenceProblems, tryUpdate, type Update } from './differences';
import type { RowReader } from './row-reader';
import type { Difference, DuplicateRule } from './types';

const mostDifferencesShown = 500;

/** Writes a file's rows batch by batch in one transaction, and goes on after a problem to find the others. */
export function createBatchWriter(
  target: InsertTarget,
  reader: RowReader,
  rule: DuplicateRule,
  record: Recorder | undefined,
) {
  const { context, transaction, table } = target;
  const lookup = writeTargetOf(target);
  const repeats = createRepeatFinder(table);
  const describe = rowDescriber(table);
  const fingerprints = new Map<number, string>();
  const digest = createHash('sha256');
  const tally = { inserted: 0, updated: 0, skipped: 0, differences: [] as Difference[] };
  const compares = rule === 'skip-identical' || rule === 'update';
  // A dry run inserts and rolls back, unless that would use up numbers or leave files in a store.
  const blobs = reader.given.filter(({ type }) => type.kind === 'blob');
  const inserts = record !== undefined || (!counterOf(table) && blobs.length === 0);

  function withoutRepeats(rows: NewRow[], problems: Problem[]): NewRow[] {
    return rows.filter((row) => {
      const repeat = repeats.add(row);
      const fingerprint = compares ? hash('sha1', JSON.stringify(row.values), 'base64') : '';
      if (!repeat) {
        if (compares) fingerprints.set(row.number, fingerprint);
      } else if (
        repeat.first !== undefined &&
        (rule === 'skip' || fingerprints.get(repeat.first) === fingerprint)
      )
        tally.skipped++;
      else problems.push(repeat.problem);
      return !repeat;
    });
  }

  async function sortOutStored(rows: NewRow[]): Promise<{ fresh: NewRow[]; updates: Update[] }> {
    if (rule === 'refuse') return { fresh: rows, updates: [] };
    const stored = await findStoredRows(transaction, {
      table,
      by: table.primaryKey,
      tuples: rows.map(({ values }) => tupleOf(values, table.primaryKey)),
      read: compares ? table.attributes.map(({ name }) => name) : [],
      lock: rule === 'update',
    });
    const updates: Update[] = [];
    stored.forEach((before, at) => {
      if (!before) return;
      const given = rows[at]!;
      const changes = compares ? changesOf(reader.given, given, before) : [];
      if (changes.length === 0) return void tally.skipped++;
      const after = {
        ...before,
        ...Object.fromEntries(changes.map((change) => [change.attribute, change.given])),
      };
      updates.push({ row: given.number, key: keyOf(table, before), changes, before, after, given });
    });
    return { fresh: rows.filter((_, at) => !stored[at]), updates };
  }

  function blobProblems({ number, blobs: inputs = {} }: NewRow): Problem[] {
    return blobs.flatMap((attribute) => {
      try {
        if (Object.hasOwn(inputs, attribute.name))
          encodeInput(context, table, attribute, inputs[attribute.name] as BlobInput);
        return [];
      } catch (error) {
        if (!isAppError(error)) throw error;
        return { code: error.code, message: error.message, attributes: [attribute.name], row: number };
      }
    });
  }

  /** `problems` holds those of the file so far, and gets this batch's. */
  async function write(rows: NewRow[], problems: Problem[]): Promise<void> {
    const faulty = new Set(problems.map(({ row }) => row));
    const distinct = withoutRepeats(rows, problems);
    const unsound = distinct.filter(({ number }) => faulty.has(number));
    problems.push(...(await (rule === 'refuse' ? findConflicts : findMissingParents)(lookup, unsound)));

    const { fresh, updates } = await sortOutStored(distinct.filter(({ number }) => !faulty.has(number)));
    if (rule === 'update') problems.push(...(await tryUpdate(target, updates)));
    else problems.push(...updates.flatMap(differenceProblems));

    const incomplete = fresh.flatMap((row) => reader.incomplete(row) ?? []);
    const refused =
      incomplete.length > 0
        ? incomplete
        : inserts
          ? await tryInsert(target, fresh)
          : [...fresh.flatMap(blobProblems), ...(await findConflicts(lookup, fresh))];
    problems.push(...refused.map(repeats.reword));

    tally.inserted += fresh.length - new Set(refused.map(({ row }) => row)).size;
    for (const { row, key, changes } of rule === 'update' ? updates : []) {
      digest.update(JSON.stringify([key, changes]));
      if (tally.updated++ < mostDifferencesShown) tally.differences.push({ row, key, changes });
    }
    if (!record || problems.length > 0) return;
    await record.rows(
      table,
      'update',
      updates.map(({ before, after }) => ({ before, after })),
    );
    await record.rows(
      table,
      'insert',
      fresh.map((row) => ({ after: describe(row) })),
    );
  }

  return { write, finish: () => ({ ...tally, digest: digest.digest('base64url') }) };
}
