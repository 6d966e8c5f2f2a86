import { isSafeNumber, parse } from 'lossless-json';
import type { RowKey } from '@/lib/values/types';

/** The keys in a URL, with every digit of a long number. None if the text is not one key or a list of them. */
export function readKeys(text: string | null): RowKey[] {
  try {
    const exact = (digits: string) =>
      isSafeNumber(digits) && Math.abs(+digits) < 2 ** 53 ? +digits : digits;
    const keys = [parse(text ?? '', null, exact)].flat();
    return keys.every((key) => typeof key === 'object' && key !== null) ? (keys as RowKey[]) : [];
  } catch {
    return [];
  }
}
