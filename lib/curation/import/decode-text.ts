import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { AppError } from '@/lib/errors';
import { encodings, type Encoding, type Question } from './types';

export interface DecodedText {
  text: string;
  encoding: Encoding;
  question?: Question;
  note?: string;
}

const byteOrderMarks: [string, Encoding][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** The accented letters of each Western language. A word that mixes them was written in another code page. */
const alphabets = ['àâæçéèêëîïôœùûü', 'äöüßé', 'áéíóúüñ', 'áàâãçéêíóôõú', 'àèéìòù', 'åäöæøé'];
const loneSymbols = /^[\u00a0°±²³µ×·€£¥§©®™«»‘’“”„–—…•¿¡ºª½¼¾]+$/;

function isWesternWord(word: string): boolean {
  const foreign = word.replace(/\p{ASCII}/gu, '');
  if (loneSymbols.test(foreign) && !/[a-z][^\p{ASCII}’–—\u00a0µ×·°±…][a-z]/iu.test(word))
    return foreign.length <= 3;
  const letters = [...foreign.toLowerCase()].filter((character) => !/[\u00a0°µ«»‘’“”„–—…¿¡]/.test(character));
  const isOddlyCased = /\p{Ll}(?![A-Z])\p{Lu}|\p{Lu}(?![A-Z])\p{Lu}\p{Ll}/u.test(word);
  const hasRun =
    /\P{ASCII}{3}/u.test(word.replace(/\P{L}/gu, '.')) || (letters.length > 1 && !/[a-z]/i.test(word));
  return (
    !isOddlyCased &&
    !hasRun &&
    alphabets.some((alphabet) => letters.every((letter) => alphabet.includes(letter)))
  );
}

/** The first words with bytes beyond ASCII, each as its bytes. */
function foreignWords(bytes: Buffer): Buffer[] {
  const isInWord = (byte = 0) => byte >= 0x80 || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a);
  const words = new Map<string, Buffer>();
  for (let at = 0; at < bytes.length && words.size < 500; at++) {
    if (bytes[at]! < 0x80) continue;
    let start = at;
    while (at - start < 40 && isInWord(bytes[start - 1])) start--;
    while (at - start < 80 && isInWord(bytes[at])) at++;
    words.set(bytes.toString('latin1', start, at), bytes.subarray(start, at));
  }
  return [...words.values()];
}

function westernEncodingOf(words: Buffer[]): Encoding | undefined {
  const [windows, mac] = ['windows-1252', 'macintosh'].map((encoding) => {
    const texts = words.map((word) => iconv.decode(word, encoding));
    return texts.every(isWesternWord) ? texts.join(' ') : undefined;
  });
  // Japanese reads as accented capitals on the Mac.
  if (windows === undefined) return mac !== undefined && /[a-z]{2}/.test(mac) ? 'macintosh' : undefined;
  // The Mac has ë, í, ñ and ó where Windows has quotes and dashes.
  const mayBeLetter = /[a-z](‘|[–—][a-z])|[a-z]{2}’(?!(s|t|d|m|ll|re|ve)\b)[a-z]/.test(windows);
  return mac !== undefined && mayBeLetter ? undefined : 'windows-1252';
}

function unicodeOf(bytes: Buffer): Encoding | undefined {
  const start = bytes.subarray(0, 4).toString('hex');
  const marked = byteOrderMarks.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked) return marked;
  // Without a mark, UTF-16 shows by the zero in every other byte of its digits and commas.
  const head = bytes.subarray(0, 512);
  const [even, odd] = [0, 1].map(
    (side) => head.filter((byte, at) => byte === 0 && at % 2 === side).length,
  ) as [number, number];
  if (Math.max(even, odd) < head.length / 8 || Math.min(even, odd) > Math.max(even, odd) / 8)
    return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decodeAs(bytes: Buffer, encoding: Encoding): string {
  const text = iconv.decode(bytes, encoding);
  const isWide = /^utf-(16|32)/.test(encoding);
  const isWhole =
    encoding === 'utf-8'
      ? isUtf8(bytes)
      : isWide
        ? bytes.length % 2 === 0 && text.isWellFormed()
        : !text.includes('\uFFFD');
  if (isWhole) return text;
  const fault = text.indexOf('\uFFFD');
  const place = fault === -1 ? 'The file' : `Line ${text.slice(0, fault).split(/\r\n?|\n/).length}`;
  throw new AppError('damaged', `${place} is not valid text in the encoding ${encodings[encoding]}.`);
}

/** A code page is not written in the file. One that gives Western words is taken and told; any other is asked for. */
export function decodeText(bytes: Buffer, chosen?: Encoding): DecodedText {
  const unicode = unicodeOf(bytes);
  if (!unicode && !chosen && bytes.subarray(0, 512).includes(0))
    throw new AppError('unsupported', 'This is not a CSV, TSV or xlsx file.');
  const known = unicode ?? chosen ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  if (known) return { text: decodeAs(bytes, known), encoding: known };

  const words = foreignWords(bytes);
  const sample = (encoding: Encoding) =>
    words
      .slice(0, 3)
      .map((word) => iconv.decode(word, encoding))
      .join(', ');
  const encoding = westernEncodingOf(words);
  if (encoding) {
    const note = `The file is not in Unicode, and was read as ${encodings[encoding]}: ${sample(encoding)}.`;
    return { text: decodeAs(bytes, encoding), encoding, note };
  }

  const choices = (Object.keys(encodings) as Encoding[])
    .filter((value) => !value.startsWith('utf') && !sample(value).includes('\uFFFD'))
    .map((value) => ({ value, label: `${sample(value)} (${encodings[value]})` }));
  const line = bytes.toString('latin1', 0, words[0]!.byteOffset - bytes.byteOffset).split(/\r\n?|\n/).length;
  const message = `The file is not in Unicode, and does not say how its letters are encoded (the first is in line ${line}). Which reading is right?`;
  return {
    text: iconv.decode(bytes, 'windows-1252'),
    encoding: 'windows-1252',
    question: { option: 'encoding', message, choices },
  };
}
