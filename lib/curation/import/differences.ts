import { isLosslessNumber, parse } from 'lossless-json';
import { getAttribute } from '@/lib/catalog/lookup';
import type { Attribute } from '@/lib/catalog/types';
import { column, sql, tableName } from '@/lib/db/sql';
import { bindValue, matchKey } from '@/lib/values/bind';
import { printDigits, readDigits } from '@/lib/values/decimal';
import { formatValue } from '@/lib/values/format';
import type { Row, Scalar } from '@/lib/values/types';
import { explainRefusal } from '../explain';
import { defaultValue, type NewRow } from '../insert/new-row';
import type { InsertTarget } from '../insert/statements';
import { attempt, writeTargetOf } from '../insert/try-insert';
import { mostProblems, type Problem } from '../problems';
import type { Difference } from './types';

/** A row of the file that is stored with other values. */
export interface Update extends Difference {
  before: Row;
  after: Row;
  given: NewRow;
}

/** Servers keep JSON with their own spacing, order of keys and spelling of numbers. */
function canonicalJson(value: unknown): string {
  if (isLosslessNumber(value)) {
    const digits = readDigits(value.value);
    return digits ? printDigits(digits) : value.value;
  }
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join()}]`;
  const members = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${canonicalJson(item)}`);
  return `{${members.sort().join()}}`;
}

function isSame({ type }: Attribute, stored: Scalar, given: Scalar): boolean {
  if (stored === given) return true;
  if (typeof stored !== 'string' || typeof given !== 'string') return false;
  if (type.kind === 'string') return type.form === 'char' && stored.trimEnd() === given.trimEnd();
  const read = (text: string) =>
    canonicalJson(parse(text, null, { onDuplicateKey: ({ newValue }) => newValue }));
  return type.kind === 'json' && read(stored) === read(given);
}

/** A blank cell stands for the default, and for no change where the default is not a fixed value. */
export function changesOf(attributes: readonly Attribute[], row: NewRow, stored: Row): Difference['changes'] {
  return attributes.flatMap((attribute) => {
    const { name } = attribute;
    const given = row.values[name] === undefined ? defaultValue(attribute) : row.values[name];
    if (attribute.inKey || given === undefined || isSame(attribute, stored[name] as Scalar, given)) return [];
    return [{ attribute: name, stored: stored[name] ?? null, given }];
  });
}

export function differenceProblems({ row, key, changes }: Difference): Problem[] {
  return changes.map(({ attribute, stored, given }) => ({
    code: 'duplicate',
    message: `This row is stored with another ${attribute}: ${formatValue(stored)}, where the file has ${formatValue(given)}.`,
    attributes: [attribute],
    row,
    existing: key,
  }));
}

/** Updates the rows that can be, and says what is wrong with the others. */
export async function tryUpdate(target: InsertTarget, updates: readonly Update[]): Promise<Problem[]> {
  const { transaction, table } = target;
  const { dialect } = transaction;
  const write = ({ key, changes, given }: Update) => {
    const assignments = changes.map(({ attribute: name }) => {
      const value = given.values[name];
      return sql`${column(name)} = ${value === undefined ? sql`DEFAULT` : bindValue(dialect, getAttribute(table, name), value)}`;
    });
    return transaction.execute(
      sql`UPDATE ${tableName(table)} SET ${sql.join(assignments)} WHERE ${matchKey(dialect, table, key)}`,
    );
  };
  const writeAll = async () => {
    for (const update of updates) await write(update);
  };
  if (updates.length === 0 || !(await attempt(transaction, writeAll))) return [];

  const problems: Problem[] = [];
  for (const update of updates) {
    const refusal = await attempt(transaction, () => write(update));
    const row = { number: update.row, values: update.after as NewRow['values'] };
    if (refusal) problems.push(...(await explainRefusal(writeTargetOf(target), row, refusal, update.key)));
    if (problems.length >= mostProblems) break;
  }
  return problems;
}
