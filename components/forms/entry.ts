import { getAttribute } from '@/lib/catalog/lookup';
import type { Attribute, Catalog, Table } from '@/lib/catalog/types';
import { isRequired } from '@/lib/curation/insert/new-row';
import { masterPairs } from '@/lib/curation/insert/parts';
import type { Problem } from '@/lib/curation/problems';
import { checkDraft } from './check-draft';
import { isBlank, textIn, valueIn, type Draft } from './draft';
import { randomUuid } from './field-defaults';
import { countingAttribute, fieldsOf, type FormField } from './fields';

export interface PartRow {
  id: string;
  draft: Draft;
}

/** A master and the rows of its parts, by the part's class name. */
export interface Entry {
  row: Draft;
  parts: Record<string, PartRow[]>;
}

export interface PartForm {
  table: Table;
  fields: FormField[];
  /** The attributes that come from the master, and the master's names for them. */
  fixed: string[];
  fromMaster: { child: string; parent: string }[];
  counter: Attribute | undefined;
}

export function partFormOf(catalog: Catalog, table: Table): PartForm {
  const fromMaster = masterPairs(catalog, table);
  const fixed = fromMaster.map(({ child }) => child);
  return {
    table,
    fixed,
    fromMaster,
    fields: fieldsOf(catalog, table, fixed),
    counter: countingAttribute(catalog, table),
  };
}

export function newPartRow(draft: Draft = {}): PartRow {
  return { id: randomUuid(), draft };
}

export function inheritedBy({ fromMaster }: PartForm, master: Draft): Draft {
  return Object.fromEntries(fromMaster.map(({ child, parent }) => [child, valueIn(master, parent)]));
}

/** The number that each row has, or gets if left blank: one more than the row above. */
export function nextNumbers({ counter }: PartForm, rows: readonly PartRow[]): (string | undefined)[] {
  let last = 0n;
  return rows.map(({ draft }) => {
    const text = counter && textIn(draft, counter.name)?.trim();
    last = text && /^-?\d+$/.test(text) ? BigInt(text) : last + 1n;
    return counter && String(last);
  });
}

/** A row that was added and never filled in is left out, unless it is complete as it stands. */
function isUnused({ table, fields, fixed, counter }: PartForm, { draft }: PartRow): boolean {
  const needed = (name: string) =>
    !fixed.includes(name) && name !== counter?.name && isRequired(getAttribute(table, name));
  return isBlank(draft) && fields.some(({ attributes }) => attributes.some(needed));
}

export function withoutUnusedRows(forms: readonly PartForm[], entry: Entry): Entry['parts'] {
  return Object.fromEntries(
    forms.map((form) => [
      form.table.className,
      (entry.parts[form.table.className] ?? []).filter((row) => !isUnused(form, row)),
    ]),
  );
}

/** A part's rows as they are sent, and what is wrong with them. */
export function readPartRows(
  form: PartForm,
  rows: readonly PartRow[],
): { drafts: Draft[]; problems: Problem[] } {
  const { table, fields, fixed, counter } = form;
  const numbers = nextNumbers(form, rows);
  const drafts = rows.map(({ draft }, at) =>
    counter ? { ...draft, [counter.name]: textIn(draft, counter.name) ?? numbers[at] } : draft,
  );
  const problems = drafts.flatMap((draft, at) =>
    checkDraft(table, fields, draft, fixed).map((problem) => ({
      ...problem,
      row: at + 1,
      part: table.className,
    })),
  );
  return { drafts, problems };
}

/** Lays tab-separated cells over the rows from one field on, adding rows as needed. Undefined if they are too wide. */
export function pasteInto(
  form: PartForm,
  rows: readonly PartRow[],
  text: string,
  row: number,
  column: number,
) {
  const names = [...new Set(form.fields.slice(column).flatMap(({ attributes }) => attributes))].filter(
    (name) => !form.fixed.includes(name),
  );
  const lines = text.split(/\r?\n/).map((line) => line.split('\t'));
  if (lines.some((cells) => cells.length > names.length)) return undefined;
  const pasted = [...rows];
  lines.forEach((cells, at) => {
    const { id, draft } = pasted[row + at] ?? newPartRow();
    const values = Object.fromEntries(cells.map((cell, place) => [names[place]!, cell.trim() || undefined]));
    pasted[row + at] = { id, draft: { ...draft, ...values } };
  });
  return pasted;
}
