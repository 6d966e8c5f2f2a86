import { getAttribute } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';
import { closestWord } from '@/lib/suggest';
import { writableAttributes } from '../insert/new-row';
import { cellText, type SheetRow } from './sheet';
import type { ImportColumn, ImportOptions } from './types';

export const rowsSearchedForHeader = 50;

/** `Subject ID`, `subjectId` and `subject_id` are one name. */
const plain = (name: string): string =>
  name
    .slice(0, 200)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

function matcherOf(table: Table): (header: string) => string | undefined {
  const names = table.attributes.map(({ name }) => name);
  const byPlainName = new Map<string, string | undefined>();
  for (const name of names) byPlainName.set(plain(name), byPlainName.has(plain(name)) ? undefined : name);
  return (header) =>
    names.includes(header) ? header : plain(header) ? byPlainName.get(plain(header)) : undefined;
}

/** The first of the rows that name most attributes. If none names any, the first of the widest. */
export function findHeader(table: Table, rows: readonly SheetRow[]): { row?: SheetRow; matches: number } {
  const match = matcherOf(table);
  const top = rows.slice(0, rowsSearchedForHeader);
  const texts = top.map(({ cells }) => cells.map(cellText).filter(Boolean));
  const counts = texts.map((cells) => new Set(cells.flatMap((text) => match(text.trim()) ?? [])).size);
  const matches = Math.max(0, ...counts);
  const scores = matches > 0 ? counts : texts.map((cells) => Math.min(cells.length, 2));
  return { row: top[scores.indexOf(Math.max(...scores))], matches };
}

/** One column for each header, with the attribute that its name or the person gives it. */
export function mapColumns(table: Table, headers: readonly string[], options: ImportOptions): ImportColumn[] {
  const chosen = new Map(Object.entries(options.columns ?? {}));
  const writable = writableAttributes(table).map(({ name }) => name);
  for (const [column, attribute] of chosen) {
    if (attribute !== null && getAttribute(table, attribute).generated)
      throw new AppError(
        'bad_request',
        `${attribute} is worked out by the database, and cannot be imported.`,
      );
    if (!headers.includes(column) && !/^#[1-9]\d*$/.test(column))
      throw new AppError('bad_request', `The file has no column ${column}.`);
  }
  const choices = headers.map((header, at) =>
    chosen.has(`#${at + 1}`) ? chosen.get(`#${at + 1}`) : chosen.get(header),
  );
  const twice = choices.find((name, at) => name && choices.indexOf(name) !== at);
  if (twice) throw new AppError('bad_request', `Two columns are given for ${twice}.`);

  const match = matcherOf(table);
  const named = headers.map((header, at) =>
    choices[at] !== undefined ? undefined : options.headerRow === 0 ? writable[at] : match(header),
  );
  return headers.map((header, at) => {
    const name = named[at];
    // Of two columns with one name, neither is taken: which is right is not ours to guess.
    const isContested = name !== undefined && named.indexOf(name) !== named.lastIndexOf(name);
    const attribute =
      choices[at] ??
      (name !== undefined && writable.includes(name) && !isContested && !choices.includes(name)
        ? name
        : null);
    // Our own export has the columns that the database works out.
    const isGenerated = name !== undefined && !writable.includes(name);
    const ignored =
      attribute === null && (choices[at] === null || isGenerated || (!isContested && !!options.ignoreExtra));
    const free = writable.filter((other) => !choices.includes(other) && !named.includes(other));
    const suggestion =
      attribute === null && header
        ? isContested
          ? name
          : closestWord(plain(header.replace(/[([].*/, '')), free)
        : undefined;
    return { position: at + 1, header, attribute, ignored, suggestion };
  });
}
