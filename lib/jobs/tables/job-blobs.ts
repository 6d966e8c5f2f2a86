import { findAttribute } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import { messageOf } from '@/lib/errors';
import { decodeBlob } from '@/lib/values/blob/decode';
import { lineOf, scalarReader } from '@/lib/values/blob/elements';
import { encodeBlob } from '@/lib/values/blob/encode';
import type { Value } from '@/lib/values/blob/types';
import { parseValue } from '@/lib/values/parse';
import type { RowKey, Scalar } from '@/lib/values/types';

const limits = { maxBytes: 32 * 2 ** 20, maxDepth: 10 };

/** A Python dict, or each element of a MATLAB struct. */
function recordsOf(value: Value): Map<string, Value>[] {
  if (value.kind === 'dict')
    return [new Map(value.entries.map(([name, item]) => [String(scalarOf(name)), item]))];
  if (value.kind !== 'struct' || value.fields.length === 0) return [];
  const { fields, items } = value;
  return Array.from(
    { length: items.length / fields.length },
    (_, row) =>
      new Map(fields.map((name, place) => [name, items[row * fields.length + place] ?? { kind: 'none' }])),
  );
}

function scalarOf(value: Value | undefined): Scalar {
  switch (value?.kind) {
    case 'array':
      return value.real.length > 0 ? scalarOf(scalarReader(value)(0)) : null;
    case 'chars':
      return value.units.length > 0 ? lineOf(value, 0) : '';
    case 'cell':
    case 'objects':
      return scalarOf(value.items[0]);
    case 'int':
      return Number.isSafeInteger(Number(value.value)) ? Number(value.value) : String(value.value);
    case 'bytes':
      return `0x${Buffer.from(value.value).toString('hex')}`;
    default:
      return value && 'value' in value ? value.value : null;
  }
}

function spelledAsInRows(attribute: Attribute | undefined, value: Scalar): Scalar {
  try {
    return attribute ? parseValue(attribute, value, 'compare') : value;
  } catch {
    // The table may have been declared again since the job was written.
    return value;
  }
}

/** The `key` of a `~jobs` row, in the table's order. Null when there is none, or it cannot be read. */
export function decodeJobKey(table: Table, stored: Uint8Array | null): RowKey | null {
  try {
    const [record] = stored ? recordsOf(decodeBlob(stored, limits)) : [];
    if (!record) return null;
    const names = new Set([...table.primaryKey.filter((name) => record.has(name)), ...record.keys()]);
    return Object.fromEntries(
      [...names].map((name) => [
        name,
        spelledAsInRows(findAttribute(table, name), scalarOf(record.get(name))),
      ]),
    );
  } catch {
    return null;
  }
}

function pythonValue({ type }: Attribute, value: Scalar): Value {
  if (value === null) return { kind: 'none' };
  switch (type.kind) {
    case 'integer':
    case 'year':
    case 'boolean':
      return { kind: 'int', value: BigInt(value) };
    case 'float':
      return { kind: 'float', value: Number(value) };
    case 'binary':
      return { kind: 'bytes', value: Buffer.from(String(value).slice(2), 'hex') };
    case 'decimal':
    case 'uuid':
    case 'date':
    case 'datetime':
      return { kind: type.kind, value: String(value) };
    default:
      // A `time` is a timedelta in Python, which a blob cannot hold; as text it still restricts.
      return { kind: 'str', value: String(value) };
  }
}

export function encodeJobKey(attributes: readonly Attribute[], key: RowKey): Buffer {
  const entries = attributes.map((attribute): [Value, Value] => [
    { kind: 'str', value: attribute.name },
    pythonValue(attribute, key[attribute.name] ?? null),
  ]);
  return encodeBlob({ kind: 'dict', entries });
}

/** Python's traceback, or MATLAB's stack frames. */
export function decodeErrorStack(stored: Uint8Array | null): string | null {
  if (!stored) return null;
  try {
    const value = decodeBlob(stored, limits);
    if (value.kind !== 'struct') return value.kind === 'none' ? null : String(scalarOf(value) ?? '');
    const line = (frame: Map<string, Value>): string =>
      `In ${scalarOf(frame.get('name'))} (${scalarOf(frame.get('file'))}, line ${scalarOf(frame.get('line'))})`;
    return recordsOf(value).map(line).join('\n');
  } catch (error) {
    return `The stored stack cannot be read. ${messageOf(error)}`;
  }
}
