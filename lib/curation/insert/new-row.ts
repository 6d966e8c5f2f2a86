import { z } from 'zod';
import type { Attribute, BlobType, Table } from '@/lib/catalog/types';
import { AppError, isAppError } from '@/lib/errors';
import { didYouMean } from '@/lib/suggest';
import { parseValue } from '@/lib/values/parse';
import type { BlobInput, Row, RowKey, Scalar } from '@/lib/values/types';
import { scalarSchema, type Problem } from '../problems';

/** Undefined leaves a value to the server. */
export type Values = Record<string, Scalar | undefined>;

/** `copyOf` takes the blob of another row of the table, byte for byte. */
export type BlobSource = BlobInput | { copyOf: RowKey };

export interface NewRow {
  /** What its problems call it. */
  number: number;
  values: Values;
  blobs?: Record<string, BlobSource>;
}

export function writableAttributes(table: Table): Attribute[] {
  return table.attributes.filter((attribute) => !attribute.generated);
}

export function isRequired(attribute: Attribute): boolean {
  return !attribute.nullable && !attribute.default && !attribute.autoIncrement && !attribute.generated;
}

/** What a row gets when the attribute is left out; undefined when only the server can tell. */
export function defaultValue(attribute: Attribute): Scalar | undefined {
  if (!attribute.default) return attribute.nullable && !attribute.autoIncrement ? null : undefined;
  if (attribute.default.kind !== 'value') return undefined;
  try {
    return parseValue(attribute, attribute.default.text);
  } catch {
    return undefined;
  }
}

const blobSource = z.union([
  z.strictObject({ json: z.string(), matlab: z.boolean().optional() }),
  z.strictObject({ file: z.strictObject({ name: z.string(), base64: z.string() }) }),
  z.strictObject({ copyOf: z.record(z.string(), scalarSchema) }),
]);

const isBlobSource = (input: unknown): input is BlobSource => blobSource.safeParse(input).success;

/** An object or array in a store lies in a folder named for its row, and cannot be shared with another. */
export function canCopyBlob({ storage, content }: BlobType): boolean {
  return storage !== 'json' || !['object', 'npy', 'custom'].includes(content);
}

/** Puts one value into a row, or gives the reason why it cannot be. Undefined is a value left out. */
export function setValue(row: NewRow, attribute: Attribute, input: unknown): Problem | undefined {
  const { name } = attribute;
  row.values[name] = undefined;
  try {
    if (input === undefined || (input === null && attribute.autoIncrement)) {
      if (isRequired(attribute)) throw new AppError('bad_value', `${name} needs a value.`);
      // A row's key has to be known, and NULL has to be told from a default that is not.
      if (attribute.inKey || !attribute.default) row.values[name] = defaultValue(attribute);
    } else if (attribute.type.kind !== 'blob') {
      row.values[name] = parseValue(attribute, input);
    } else if (isBlobSource(input)) {
      (row.blobs ??= {})[name] = input;
    } else if (input === null && attribute.nullable) {
      row.values[name] = null;
    } else {
      throw new AppError(
        'bad_value',
        `${name} takes {"json": text} or {"file": {"name": text, "base64": text}}.`,
      );
    }
    return undefined;
  } catch (error) {
    if (!isAppError(error)) throw error;
    return { code: error.code, message: error.message, attributes: [name], row: row.number };
  }
}

/** Checks all that can be checked without the database. */
export function readNewRow(
  table: Table,
  input: Record<string, unknown>,
  number: number,
): { row: NewRow; problems: Problem[] } {
  const attributes = writableAttributes(table);
  const names = attributes.map(({ name }) => name);
  const row: NewRow = { number, values: {} };
  const problems = Object.keys(input)
    .filter((name) => !names.includes(name))
    .map((name): Problem => {
      const message = table.attributes.some((known) => known.name === name)
        ? `${name} is worked out by the database, and cannot be given.`
        : `${table.className} has no attribute ${name}.${didYouMean(name, names)}`;
      return { code: 'unknown_attribute', message, attributes: [name], row: number };
    });
  for (const attribute of attributes) {
    const problem = setValue(
      row,
      attribute,
      Object.hasOwn(input, attribute.name) ? input[attribute.name] : undefined,
    );
    if (problem) problems.push(problem);
  }
  return { row, problems };
}

/** Gives rows as the history shows them: with their defaults, and blobs described. */
export function rowDescriber(table: Table): (row: NewRow) => Row {
  const defaults = writableAttributes(table).flatMap((attribute) => {
    const value = attribute.default ? defaultValue(attribute) : undefined;
    return value === undefined ? [] : [[attribute.name, value] as const];
  });
  return ({ values, blobs }) => {
    if (!blobs && defaults.length === 0) return values as Row;
    const row = { ...values } as Row;
    for (const [name, value] of defaults) if (row[name] === undefined) row[name] = value;
    for (const [name, input] of Object.entries(blobs ?? {}))
      row[name] = { blob: true, bytes: null, ...('file' in input && { name: input.file.name }) };
    return row;
  };
}
