import { inheritedFrom, originOf, refKey } from '@/lib/catalog/inheritance';
import { childKeys } from '@/lib/catalog/lookup';
import type { Attribute, Catalog, Schema, Table } from '@/lib/catalog/types';
import { matchName, matchProse, searchable, wordsOf, type Searchable } from './match';

export type Found =
  | { kind: 'schema'; schema: Schema }
  | { kind: 'table'; table: Table }
  /** Always at the table that defines it, even when it was found under a name that it is given further down. */
  | { kind: 'attribute'; table: Table; attribute: Attribute };

export type Hit = Found & { score: number };

interface Entry {
  found: Found;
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
  const words = query.length > longestQuery ? [] : wordsOf(query);
  if (words.length === 0) return [];
  const whole = words.join('');

  const hits = prepareSearch(catalog).flatMap((entry) => {
    const score = Math.max(ownScore(whole, entry), words.length > 1 ? scoreByWords(words, entry) : 0);
    return score > 0 ? { ...entry.found, score: score + entry.weight } : [];
  });
  hits.sort((a, b) => b.score - a.score);
  // Guesses at a typo are noise beside a name that matches as typed.
  const floor = (hits[0]?.score ?? 0) >= 60 ? 30 : 0;
  return hits.filter((hit) => hit.score > floor);
}

function best(typed: string, names: Searchable[]): number {
  let score = 0;
  // The first name is the real one, and wins over the others.
  for (const [index, name] of names.entries())
    score = Math.max(score, matchName(typed, name) - (index > 0 ? 2 : 0));
  return score;
}

function ownScore(typed: string, entry: Entry): number {
  return Math.max(best(typed, entry.names), matchProse(typed, entry.comment));
}

/** Every word must match somewhere, in any order, and one at least in the thing itself. */
function scoreByWords(words: string[], entry: Entry): number {
  let total = 0;
  let matchesItself = false;
  for (const word of words) {
    const own = ownScore(word, entry);
    const score = Math.max(own, best(word, entry.places) * 0.9);
    if (score === 0) return 0;
    matchesItself ||= own === score;
    total += score;
  }
  return matchesItself ? (0.95 * total) / words.length : 0;
}
