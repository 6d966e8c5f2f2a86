import path from 'node:path';
import { getFormatDateInfo } from 'numfmt';
import { AppError } from '@/lib/errors';
import type { Archive } from './archive';

/** What a number format makes of a number: a date, a time, or a code with this many digits. */
export type NumberStyle = 'date' | 'time' | number | undefined;

export interface Workbook {
  sheets: { name: string; path: string; isHidden: boolean }[];
  strings: string[];
  styles: NumberStyle[];
  from1904: boolean;
  /** Our own export, in which spaces and empty strings are meant. */
  isOurs: boolean;
}

/** Excel writes what XML cannot hold as `_x000D_`. */
export function unescapeText(text: string): string {
  return text.includes('_x')
    ? text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    : text;
}

async function relationsOf(archive: Archive, part: string) {
  const folder = path.posix.dirname(`/${part}`);
  const relations: { id?: string; type: string; path: string }[] = [];
  await archive.read(path.posix.join(folder, '_rels', `${path.posix.basename(part)}.rels`).slice(1), {
    open(_, { Id, Type = '', Target }) {
      if (Target)
        relations.push({
          id: Id,
          type: path.posix.basename(Type),
          path: path.posix.resolve(folder, Target).slice(1),
        });
    },
  });
  return relations;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main =
    (await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const relations = await relationsOf(archive, main);
  const partOf = (wanted: string) => relations.find(({ type }) => type === wanted)?.path ?? '';
  const workbook: Workbook = { sheets: [], strings: [], styles: [], from1904: false, isOurs: false };
  await archive.read(main, {
    open(name, attributes) {
      if (name === 'workbookPr') workbook.from1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
      if (name === 'fileVersion') workbook.isOurs = attributes.appName === 'Pipedeck';
      if (name !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const part = relations.find((relation) => relation.id === id && relation.type === 'worksheet');
      if (part)
        workbook.sheets.push({
          name: attributes.name ?? '',
          path: part.path,
          isHidden: /hidden/i.test(attributes.state ?? ''),
        });
    },
  });
  if (workbook.sheets.length === 0)
    throw new AppError('unsupported', 'This is not an xlsx workbook. Save it as .xlsx or as CSV.');
  workbook.styles = await readStyles(archive, partOf('styles'));
  workbook.strings = await readStrings(archive, partOf('sharedStrings'));
  return workbook;
}

async function readStrings(archive: Archive, part: string): Promise<string[]> {
  const strings: string[] = [];
  let text = '';
  let inText = false;
  // A reading aid for Japanese, which is not part of the cell's text.
  let inPhonetic = false;
  await archive.read(part, {
    open(name) {
      if (name === 'rPh') inPhonetic = true;
      inText = name === 't' && !inPhonetic;
    },
    text: (more) => void (inText && (text += more)),
    close(name) {
      inText = false;
      if (name === 'rPh') inPhonetic = false;
      if (name !== 'si') return;
      strings.push(unescapeText(text));
      text = '';
    },
  });
  return strings;
}

/** The formats that ECMA-376 gives a number and no pattern; those from 27 to 58 are East Asian. */
function builtInStyle(id: number): NumberStyle {
  const within = (first: number, last: number) => id >= first && id <= last;
  if (within(18, 21) || within(32, 35) || within(45, 47)) return 'time';
  return within(14, 22) || within(27, 36) || within(50, 58) ? 'date' : undefined;
}

function styleOfPattern(pattern: string): NumberStyle {
  if (/^0{2,}$/.test(pattern)) return pattern.length;
  const { type } = getFormatDateInfo(pattern.slice(0, 255));
  return type === 'none' ? undefined : type === 'time' ? 'time' : 'date';
}

async function readStyles(archive: Archive, part: string): Promise<NumberStyle[]> {
  const custom = new Map<string | undefined, NumberStyle>();
  const styles: NumberStyle[] = [];
  let list = '';
  await archive.read(part, {
    open(name, { numFmtId, formatCode = '' }) {
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) list = name;
      if (name === 'numFmt' && list === 'numFmts') custom.set(numFmtId, styleOfPattern(formatCode));
      if (name === 'xf' && list === 'cellXfs')
        styles.push(custom.has(numFmtId) ? custom.get(numFmtId) : builtInStyle(Number(numFmtId)));
    },
  });
  return styles;
}
