import { isSafeNumber, parse } from 'lossless-json';
import { z } from 'zod';
import { AppError, messageOf } from '@/lib/errors';
import { didYouMean } from '@/lib/suggest';

/** A query parameter that is `true` or `false`, and false when left out. */
export const flag = () => z.stringbool({ truthy: ['true', '1'], falsy: ['false', '0'] }).default(false);

export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const problems = result.error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  throw new AppError('bad_request', problems.join('; '));
}

/** An unknown or repeated parameter is refused: a mistyped `where` or `dryRun` must not be passed over. */
export function readQuery<Schema extends z.ZodObject>(
  schema: Schema,
  parameters: URLSearchParams,
): z.output<Schema> {
  const known = Object.keys(schema.shape);
  for (const name of parameters.keys()) {
    if (!known.includes(name))
      throw new AppError('bad_request', `There is no parameter ${name}.${didYouMean(name, known)}`);
    if (parameters.getAll(name).length > 1)
      throw new AppError('bad_request', `The parameter ${name} is given twice.`);
  }
  return validate(schema, Object.fromEntries(parameters));
}

/** The whole body, refused as soon as it is known to pass `maxBytes`. */
export async function readBody(request: Request, maxBytes: number): Promise<Buffer> {
  const tooLarge = new AppError(
    'too_large',
    `The request is over the limit of ${+(maxBytes / 2 ** 20).toFixed(2)} MB.`,
  );
  if (Number(request.headers.get('content-length')) > maxBytes) throw tooLarge;
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = request.body?.getReader();
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
    size += read.value.length;
    if (size > maxBytes) throw tooLarge;
    chunks.push(read.value);
  }
  return Buffer.concat(chunks);
}

export function decodeUtf8(bytes: Buffer): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new AppError('bad_request', 'The body is not UTF-8 text.');
  }
}

const fitsDouble = (text: string): boolean =>
  isSafeNumber(text) && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER;

/** As JSON.parse, but a number that a double may have rounded comes as its text. */
export function parseJsonExactly(text: string): unknown {
  try {
    const mayRound = /[\d.]{16}|\d[eE][+-]?\d\d/.test(text);
    return mayRound
      ? parse(text, null, (number) => (fitsDouble(number) ? Number(number) : number))
      : JSON.parse(text);
  } catch (error) {
    throw new AppError('bad_request', `That is not valid JSON (${messageOf(error)}).`);
  }
}

/** A query parameter that holds a primary key as a JSON object. */
export const keyParameter = () =>
  z
    .string()
    .transform(parseJsonExactly)
    .pipe(z.record(z.string(), z.unknown()))
    .describe('The primary key, as a JSON object.');
