import type { Context } from '@/lib/catalog/context';
import { findSchema } from '@/lib/catalog/lookup';
import type { Attribute, BlobType, Table } from '@/lib/catalog/types';
import { getConfig } from '@/lib/config/config';
import { sql, type Sql } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { AppError, isAppError } from '@/lib/errors';
import { formatBytes } from '@/lib/format';
import { putLegacy, putModern, type Payload } from '@/lib/values/stores/put';
import type { BlobInput, RowKey } from '@/lib/values/types';
import { encodeBlob } from './encode';
import { valueFromJson } from './from-json';
import { decodeNpy, isNpy } from './npy';
import { blobInputKinds } from './input-kinds';
import { npyOf } from './npy-writer';
import { asNumbers } from './numbers';
import type { Value } from './types';

const maxJsonBytes = 4 * 2 ** 20;

/**
 * The SQL value for a blob column. Writes to the store first, if the attribute has one, and to the legacy
 * tracking table inside `transaction`. As with DataJoint, a rollback leaves the stored file behind.
 */
export async function prepareBlob(
  context: Context,
  transaction: Queryable,
  table: Table,
  attribute: Attribute,
  input: BlobInput,
  rowKey: RowKey,
): Promise<Sql> {
  const payload = encodeInput(context, table, attribute, input);
  const type = attribute.type as BlobType;
  if (type.storage === 'hash') return sql`${await putLegacy(transaction, table, type, payload)}`;
  if (type.storage === 'json')
    return sql`${JSON.stringify(await putModern(table, attribute, payload, rowKey))}`;
  return sql`${payload.bytes}`;
}

/** Refuses what `prepareBlob` would, without writing anything: for a dry run. */
export function encodeInput(context: Context, table: Table, attribute: Attribute, input: BlobInput): Payload {
  try {
    const payload = payloadOf(context, table, attribute, input);
    const room = { tinyblob: 2 ** 8, blob: 2 ** 16, mediumblob: 2 ** 24 }[attribute.sqlType];
    if (room && payload.bytes.length >= room) {
      refuse(`This is ${formatBytes(payload.bytes.length)}, more than a ${attribute.sqlType} holds.`);
    }
    return payload;
  } catch (error) {
    if (!isAppError(error)) throw error;
    throw new AppError('bad_value', error.message, { attribute: attribute.name });
  }
}

function refuse(message: string): never {
  throw new AppError('bad_value', message);
}

function payloadOf(context: Context, table: Table, attribute: Attribute, input: BlobInput): Payload {
  if (attribute.type.kind !== 'blob') refuse(`${attribute.name} is not a blob.`);
  const { content } = attribute.type;
  const kinds = blobInputKinds(attribute.type, findSchema(context.catalog, table.schema)?.generation ?? null);
  if (!kinds.json && !kinds.file)
    refuse(`${attribute.declaredType} is encoded by Python code, so enter it from Python.`);

  if ('json' in input) {
    if (!kinds.json)
      refuse(`${attribute.name} holds ${content === 'undecided' ? 'raw bytes' : 'a file'}, not JSON.`);
    if (input.json.length > maxJsonBytes)
      refuse(`JSON is limited to ${formatBytes(maxJsonBytes)}. Upload an .npy file.`);
    const value = valueFromJson(input.json, { matlab: input.matlab, maxDepth: getConfig().values.maxDepth });
    if (content === 'npy') return npyPayload(Buffer.concat([...npyOf(asNumbers(value) ?? value)]));
    return { bytes: encodeBlob(value) };
  }

  const { name, base64 } = input.file;
  const bytes = Buffer.from(base64, 'base64');
  if (bytes.toString('base64').replace(/=+$/, '') !== base64.replace(/={0,2}\s*$|\s/g, '')) {
    refuse('The file is not in base64.');
  }
  if (content === 'npy') return npyPayload(bytes);
  if (kinds.file === 'npy') {
    if (!isNpy(bytes)) refuse(`${attribute.name} holds a value, so a file for it must be NumPy's .npy.`);
    return { bytes: encodeBlob(decodeNpy(bytes)) };
  }
  if (content === 'bytes' || content === 'undecided') return { bytes };
  // DataJoint joins the name to its download folder as it is.
  if (!name || /^\.\.?$|[/\\\p{Cc}]/u.test(name) || !name.isWellFormed() || Buffer.byteLength(name) > 200) {
    refuse('A file name has up to 200 bytes, and no slash or control character.');
  }
  return { name, bytes: content === 'attachment' ? Buffer.concat([Buffer.from(`${name}\0`), bytes]) : bytes };
}

function npyPayload(bytes: Buffer): Payload {
  const value: Value = decodeNpy(bytes);
  if (value.kind !== 'array') refuse('Only an array of numbers can be entered here.');
  return { bytes, array: value };
}
