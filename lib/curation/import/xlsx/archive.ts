import { StringDecoder } from 'node:string_decoder';
import { crc32 } from 'node:zlib';
import { Parser } from 'htmlparser2';
import yauzl from 'yauzl';
import { AppError, isAppError, messageOf } from '@/lib/errors';
import { formatBytes } from '@/lib/format';

const mostInflatedBytes = 512 * 2 ** 20;
/** Sheets inflate about tenfold. A small file may pass this, up to `alwaysAllowedBytes`. */
const mostInflation = 100;
const alwaysAllowedBytes = 32 * 2 ** 20;
const mostEntries = 10_000;
const deepestNesting = 64;

/** Names come without their namespace prefix. */
export interface XmlHandler {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  text?(text: string): void;
  close?(name: string): void;
}

export interface Archive {
  sizeOf(path: string): number | undefined;
  /** Parses a part as it is inflated, and pauses after each piece. */
  walk(path: string, handler: XmlHandler): AsyncGenerator<void, void>;
  /** A part that is absent is read as empty. */
  read(path: string, handler: XmlHandler): Promise<void>;
}

export function damagedWorkbook(reason: string): AppError {
  return new AppError(
    'damaged',
    `The workbook is damaged (${reason}). Open it in a spreadsheet, and save it again.`,
  );
}

const asDamage = (error: unknown) => (isAppError(error) ? error : damagedWorkbook(messageOf(error)));
const localName = (name: string) => name.slice(name.indexOf(':') + 1);

/** Sizes are checked as declared before anything is inflated, and yauzl stops a part that grows past its own. */
export async function openArchive(bytes: Buffer): Promise<Archive> {
  const entries = new Map<string, yauzl.Entry>();
  let zip: yauzl.ZipFile;
  try {
    zip = await yauzl.fromBufferPromise(bytes, { validateEntrySizes: true });
    if (zip.entryCount > mostEntries)
      throw new AppError('too_large', `The workbook has more than ${mostEntries} parts.`);
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
  } catch (error) {
    throw asDamage(error);
  }
  const inflated = [...entries.values()].reduce((sum, entry) => sum + entry.uncompressedSize, 0);
  const limit = Math.min(mostInflatedBytes, Math.max(alwaysAllowedBytes, bytes.length * mostInflation));
  if (inflated > limit)
    throw new AppError(
      'too_large',
      `The workbook unpacks to ${formatBytes(inflated)}, over its limit of ${formatBytes(limit)}. Save the sheet as CSV.`,
    );

  async function* walk(path: string, handler: XmlHandler): AsyncGenerator<void, void> {
    const entry = entries.get(path.toLowerCase());
    if (!entry) return;
    let depth = 0;
    let isEnding = false;
    const parser = new Parser(
      {
        onopentag(name, attributes) {
          if (++depth > deepestNesting) throw damagedWorkbook(`${path} is nested too deeply`);
          handler.open?.(localName(name), attributes);
        },
        ontext: (text) => handler.text?.(text),
        onclosetag(name) {
          if (isEnding) throw damagedWorkbook(`${path} is cut short`);
          depth--;
          handler.close?.(localName(name));
        },
      },
      { xmlMode: true },
    );
    const decoder = new StringDecoder('utf8');
    let checksum = 0;
    try {
      for await (const piece of await zip.openReadStreamPromise(entry)) {
        checksum = crc32(piece as Buffer, checksum);
        parser.write(decoder.write(piece as Buffer));
        yield;
      }
      if (checksum !== entry.crc32) throw damagedWorkbook(`${path} fails its checksum`);
      isEnding = true;
      parser.end();
    } catch (error) {
      throw asDamage(error);
    }
  }

  return {
    walk,
    sizeOf: (path) => entries.get(path.toLowerCase())?.uncompressedSize,
    async read(path, handler) {
      const pieces = walk(path, handler);
      while (!(await pieces.next()).done);
    },
  };
}
