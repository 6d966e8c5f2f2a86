/** What a row list says about a blob, attachment or stored file, in place of its contents. */
export interface BlobDescription {
  blob: true;
  /** Size as stored; null when only the store or its tracking table knows. */
  bytes: number | null;
  /** The file's name or path, where the row holds it. */
  name?: string;
}

/** What a form gives for a blob or attachment. */
export type BlobInput = { json: string; matlab?: boolean } | { file: { name: string; base64: string } };

/**
 * An exact value. 64-bit integers, decimals, dates, times and uuids are text, as are NaN and the infinities.
 * A `json` attribute is its JSON text, and short binary is `0x` and hex digits.
 */
export type Scalar = string | number | boolean | null;
export type Value = Scalar | BlobDescription;
export type Row = Record<string, Value>;

/** A row's primary key values. */
export type RowKey = Record<string, Scalar>;

export function isBlobDescription(value: unknown): value is BlobDescription {
  return typeof value === 'object' && value !== null && 'blob' in value;
}
