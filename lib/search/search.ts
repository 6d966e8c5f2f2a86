import { inheritedFrom, originOf, refKey } from '@/lib/catalog/inheritance';
import { childKeys } from '@/lib/catalog/lookup';
import type { Attribute, Catalog, Schema, Table } from '@/lib/catalog/types';
import { matchName, matchProse, searchable, wordsOf, type Searchable } from './match';

export type Hit =
  | { kind: 'schema'; schema: Schema }
  | { kind: 'table'; table: Table }
  /** Always at the table that defines it, even when it was found under a name that it is given further down. */
  | { kind: 'attribute'; table: Table; attribute: Attribute };

interface Entry {
  found: Hit;
  names: Searchable[];
  /** The schema and table that it is in, which narrow a search of several words. */
  places: Searchable[];
  comment: Searchable;
  /** Below 1, to break ties in favour of what much depends on. */
  weight: number;
}

const longestQuery = 200;
const entriesOfCatalog = new WeakMap<Catalog, Entry[]>();

function indexCatalog(catalog: Catalog): Entry[] {
  const prepared = new Map<string, Searchable>();
  const prepare = (text: string): Searchable => {
    const known = prepared.get(text) ?? searchable(text);
    prepared.set(text, known);
    return known;
  };

  const entries = catalog.schemas.map((schema): Entry => {
    const names = [prepare(schema.name)];
    return { found: { kind: 'schema', schema }, names, places: [], comment: prepare(''), weight: 0.5 };
  });
  const definitions = new Map<string, Entry>();
  const renames: { table: string; attribute: string }[] = [];
  for (const table of Object.values(catalog.tables)) {
    const [schema, name] = [prepare(table.schema), prepare(table.className)];
    const uses = childKeys(catalog, table.id).length;
    const weight = uses / (uses + 1);
    const names = [name, prepare(table.className.slice(table.className.lastIndexOf('.') + 1))];
    entries.push({
      found: { kind: 'table', table },
      names,
      places: [schema],
      comment: prepare(table.comment),
      weight,
    });

    for (const attribute of table.attributes) {
      const ref = { table: table.id, attribute: attribute.name };
      const source = inheritedFrom(catalog, ref);
      if (source && source.attribute !== attribute.name) renames.push(ref);
      if (source) continue;
      definitions.set(refKey(ref), {
        found: { kind: 'attribute', table, attribute },
        names: [prepare(attribute.name)],
        places: [schema, name],
        comment: prepare(attribute.comment),
        weight: attribute.inKey ? weight / 2 : 0,
      });
    }
  }
  for (const ref of renames)
    definitions.get(refKey(originOf(catalog, ref)))?.names.push(prepare(ref.attribute));
  return [...entries, ...definitions.values()];
}

/** Builds the index ahead of the first keystroke. */
export function prepareSearch(catalog: Catalog): Entry[] {
  const entries = entriesOfCatalog.get(catalog) ?? indexCatalog(catalog);
  entriesOfCatalog.set(catalog, entries);
  return entries;
}

/** Schemas, tables and attributes whose names or comments match, best first. */
export function searchCatalog(catalog: Catalog, query: string): Hit[] {
  const typed = query.length > longestQuery ? [] : wordsOf(query);
  if (typed.length === 0) return [];
  const whole = scorer(typed.join(''));
  const words = typed.length > 1 ? typed.map(scorer) : [];

  const scored: { entry: Entry; score: number }[] = [];
  for (const entry of prepareSearch(catalog)) {
    const score = Math.max(whole.own(entry), scoreByWords(words, entry));
    if (score > 0) scored.push({ entry, score: score + entry.weight });
  }
  scored.sort((a, b) => b.score - a.score);
  // Guesses at a typo are noise beside a name that matches as typed.
  const floor = (scored[0]?.score ?? 0) >= 60 ? 34 : 0;
  return scored.filter(({ score }) => score >= floor).map(({ entry }) => entry.found);
}

type Scorer = Record<'own' | 'place', (entry: Entry) => number>;

/** Names and comments recur all over a pipeline, so each is matched once. */
function scorer(typed: string): Scorer {
  const remembering = (match: typeof matchName) => {
    const scores = new Map<Searchable, number>();
    return (text: Searchable): number => {
      let score = scores.get(text);
      if (score === undefined) scores.set(text, (score = match(typed, text)));
      return score;
    };
  };
  const [name, prose] = [remembering(matchName), remembering(matchProse)];
  // The first name is the real one, and wins over the others.
  const best = (names: Searchable[]): number =>
    names.reduce((score, text, index) => Math.max(score, name(text) - (index > 0 ? 2 : 0)), 0);
  return {
    own: (entry) => Math.max(best(entry.names), prose(entry.comment)),
    place: (entry) => best(entry.places),
  };
}

/** Every word must match somewhere, in any order, and one at least in the thing itself. */
function scoreByWords(words: Scorer[], entry: Entry): number {
  let total = 0;
  let matchesItself = false;
  for (const word of words) {
    const own = word.own(entry);
    const score = Math.max(own, word.place(entry) * 0.9);
    if (score === 0) return 0;
    matchesItself ||= own === score;
    total += score;
  }
  return matchesItself ? (0.95 * total) / words.length : 0;
}
