import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { AppError, messageOf } from '@/lib/errors';

export function wrongSetting(message: string): AppError {
  return new AppError('not_configured', message);
}

export function readJsonFile(file: string): unknown {
  let text;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    throw wrongSetting(`Cannot read ${file}: ${messageOf(error)}`);
  }
  return parseJson(text.replace(/^\uFEFF/, ''), file);
}

export function parseJson(text: string, source: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message may quote the text, and with it a password.
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw wrongSetting(`${source} is not valid JSON${line}.`);
  }
}

/** Names every wrong setting with what was expected. Values are left out, since some are secret. */
export function parseSettings<Schema extends z.ZodType>(
  schema: Schema,
  json: unknown,
  source: string,
): z.output<Schema> {
  const result = schema.safeParse(json, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject
        ? `unknown setting; expected one of ${Object.keys(issue.inst.shape).join(', ')}`
        : undefined,
  });
  if (result.success) return result.data;
  const lines = result.error.issues.flatMap((issue) => {
    const paths =
      issue.code === 'unrecognized_keys' ? issue.keys.map((key) => [...issue.path, key]) : [issue.path];
    const message = issue.message.replace(/^Invalid (input|option): /, '');
    return paths.map((path) => `${source}: ${path.length ? `${z.core.toDotPath(path)}: ` : ''}${message}`);
  });
  throw wrongSetting(lines.join('\n'));
}
