import { distance } from 'fastest-levenshtein';

const longestWordToCorrect = 200;

const simplified = (word: string): string => word.toLowerCase().replaceAll('_', '');

/** The candidate that a mistyped word most likely meant. */
export function closestWord(word: string, candidates: readonly string[]): string | undefined {
  if (word.length > longestWordToCorrect) return undefined;
  const typed = simplified(word);
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(typed.length / 4)) + 1;
  for (const candidate of candidates) {
    const edits = distance(typed, simplified(candidate));
    if (edits < bestDistance && edits < Math.max(typed.length, 2)) [best, bestDistance] = [candidate, edits];
  }
  return (
    best ?? (typed.length > 2 ? candidates.find((known) => simplified(known).includes(typed)) : undefined)
  );
}

/** A sentence to append to an error message, or nothing. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  const closest = closestWord(word, candidates);
  return closest === undefined ? '' : ` Did you mean ${closest}?`;
}
