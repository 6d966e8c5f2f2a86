import { wordPattern } from './tokens';

const plainWord = new RegExp(`^${wordPattern}$`, 'u');

export const reservedWords = new Set([
  'and',
  'or',
  'not',
  'has',
  'true',
  'false',
  'null',
  'via',
  'any',
  'of',
]);

export function printName(name: string): string {
  const isPlain = plainWord.test(name) && !reservedWords.has(name.toLowerCase());
  return isPlain ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** `lab.`Legacy Data`` */
export function printDottedName(name: string): string {
  return name.split('.').map(printName).join('.');
}

export function printString(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
