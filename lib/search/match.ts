/** A name prepared for matching, so that `SpikeSorting`, `spike_sorting` and `spike sorting` are the same. */
export interface Searchable {
  plain: string;
  /** Where each of its words begins in `plain`. */
  starts: number[];
}

export function wordsOf(text: string): string[] {
  return text
    .replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, ' ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
}

export function searchable(text: string): Searchable {
  let plain = '';
  const starts = wordsOf(text).map((word) => (plain += word).length - word.length);
  return { plain, starts };
}

const shortestWithTypo = 4;

/** From 100 for the very name down to 0 for no match. `typed` is plain, as in a `Searchable`. */
export function matchName(typed: string, { plain, starts }: Searchable): number {
  if (plain === typed) return 100;
  const share = (10 * typed.length) / Math.max(plain.length, typed.length);
  if (plain.startsWith(typed)) return 75 + share;
  if (plain.includes(typed)) {
    if (starts.some((start) => plain.startsWith(typed, start))) return 60 + share;
    if (typed.length > 2) return 40 + share;
  }
  if (typed.length < shortestWithTypo) return 0;
  const start = starts.find((at) => beginsWithOneTypo(plain, at, typed));
  if (start === undefined) return 0;
  return (start === 0 ? 28 : 22) + share;
}

/** In prose only the beginnings of words count, and a typo only in a word long enough to be sure of. */
export function matchProse(typed: string, { plain, starts }: Searchable): number {
  if (typed.length < 2) return 0;
  if (starts.some((start) => plain.startsWith(typed, start))) return 34;
  return typed.length > 5 && starts.some((start) => beginsWithOneTypo(plain, start, typed)) ? 14 : 0;
}

/** One letter wrong, missing, extra, or swapped with the next. */
function beginsWithOneTypo(text: string, start: number, typed: string): boolean {
  let same = 0;
  while (same < typed.length && text[start + same] === typed[same]) same++;
  const at = start + same;
  const rest = typed.slice(same + 1);
  return (
    text.startsWith(rest, at + 1) ||
    text.startsWith(rest, at) ||
    text.startsWith(typed.slice(same), at + 1) ||
    (text[at] === typed[same + 1] && text[at + 1] === typed[same] && text.startsWith(rest.slice(1), at + 2))
  );
}
