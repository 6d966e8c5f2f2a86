export const timeUnits = ['Y', 'M', 'W', 'D', 'h', 'm', 's', 'ms', 'us', 'ns', 'ps', 'fs', 'as'] as const;
export type TimeUnit = (typeof timeUnits)[number];

/** NumPy's name for an element, or for either half of a complex one. */
export type Dtype =
  | 'bool'
  | `${'int' | 'uint'}${8 | 16 | 32 | 64}`
  | `float${16 | 32 | 64}`
  | `${'datetime64' | 'timedelta64'}[${TimeUnit}]`;

/** `F` is column-major, as in every blob; `C` is row-major, as in most .npy files. */
export type Order = 'F' | 'C';

/** Numbers that stay in the bytes they were read from, so that decoding copies nothing. */
export interface NumericArray {
  kind: 'array';
  dtype: Dtype;
  shape: number[];
  order: Order;
  real: Uint8Array;
  imaginary: Uint8Array | null;
  /** Bytes from one element to the next, where other data lies between them. */
  stride?: number;
  bigEndian?: boolean;
}

/** MATLAB's char array: UTF-16 code units, column-major. */
export interface CharArray {
  kind: 'chars';
  shape: number[];
  units: Uint8Array;
}

/** MATLAB's cell array, or NumPy's array of objects or strings. */
export interface ItemArray {
  kind: 'cell' | 'objects';
  shape: number[];
  order: Order;
  items: Value[];
}

export interface StructArray {
  kind: 'struct';
  shape: number[];
  fields: string[];
  /** Column-major, one item for each field of each element. */
  items: Value[];
}

export type Column = NumericArray | CharArray | ItemArray | RecordArray;

export interface RecordArray {
  kind: 'records';
  shape: number[];
  fields: string[];
  columns: Column[];
}

/** Compressed sparse columns. */
export interface SparseMatrix {
  kind: 'sparse';
  shape: [number, number];
  columnStarts: Float64Array;
  rowIndices: Float64Array;
  values: NumericArray;
}

export interface Sequence {
  kind: 'list' | 'tuple' | 'set';
  items: Value[];
}

export interface Dict {
  kind: 'dict';
  entries: [Value, Value][];
}

export type Scalar =
  | { kind: 'none' }
  | { kind: 'bool'; value: boolean }
  | { kind: 'int'; value: bigint }
  | { kind: 'float'; value: number }
  | { kind: 'complex'; real: number; imaginary: number }
  | { kind: 'bytes'; value: Uint8Array }
  | { kind: 'str' | 'decimal' | 'uuid' | 'date' | 'time' | 'datetime'; value: string };

/** Whatever a blob or an .npy file holds, with the types it was written in. */
export type Value = Column | StructArray | SparseMatrix | Sequence | Dict | Scalar;

export interface DecodeLimits {
  /** After decompression. */
  maxBytes: number;
  maxDepth: number;
}

export const defaultLimits: DecodeLimits = { maxBytes: 512 * 2 ** 20, maxDepth: 100 };
