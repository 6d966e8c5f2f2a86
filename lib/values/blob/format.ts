import { timeUnits, type Dtype } from './types';

export const headers = { matlab: 'mYm\0', python: 'dj0\0', compressed: 'ZL123\0' } as const;

/** The byte that begins each record. */
export const codes = {
  tuple: 0x01,
  list: 0x02,
  set: 0x03,
  dict: 0x04,
  str: 0x05,
  bytes: 0x06,
  int: 0x0a,
  bool: 0x0b,
  complex: 0x0c,
  float: 0x0d,
  array: 0x41,
  cell: 0x43,
  records: 0x46,
  sparse: 0x50,
  struct: 0x53,
  decimal: 0x64,
  datetime: 0x74,
  uuid: 0x75,
  none: 0xff,
} as const;

export const charClass = 4;
export const objectClass = 5;

/** MATLAB's class ids, and those that DataJoint adds for datetime64. */
export const dtypeOfClass = new Map<number, Dtype>([
  [3, 'bool'],
  [6, 'float64'],
  [7, 'float32'],
  [8, 'int8'],
  [9, 'uint8'],
  [10, 'int16'],
  [11, 'uint16'],
  [12, 'int32'],
  [13, 'uint32'],
  [14, 'int64'],
  [15, 'uint64'],
  ...timeUnits.map((unit, index): [number, Dtype] => [65536 + index, `datetime64[${unit}]`]),
]);

export const classOfDtype = new Map([...dtypeOfClass].map(([id, dtype]) => [dtype, id]));

export function startsWith(bytes: Uint8Array, latin1: string, at = 0): boolean {
  for (let index = 0; index < latin1.length; index++) {
    if (bytes[at + index] !== latin1.charCodeAt(index)) return false;
  }
  return true;
}

export function isSerialized(head: Uint8Array): boolean {
  return Object.values(headers).some((header) => startsWith(head, header));
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
