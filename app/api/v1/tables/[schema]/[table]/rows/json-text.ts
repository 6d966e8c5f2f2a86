import { parse, stringify } from 'lossless-json';
import type { Table } from '@/lib/catalog/types';

/**
 * Puts back, as it was written, each object that a body gives for a `json` attribute:
 * parsing turned 1.0 into 1, and long numbers into text.
 */
export function restoreJsonText<Body>(
  table: Table,
  body: Body,
  bodyText: string,
  rowsOf: (body: Body) => (Record<string, unknown> | undefined)[] | undefined,
): void {
  let written: ReturnType<typeof rowsOf>;
  for (const { name } of table.attributes.filter(({ type }) => type.kind === 'json')) {
    rowsOf(body)?.forEach((row, at) => {
      if (typeof row?.[name] !== 'object' || row[name] === null) return;
      written ??= rowsOf(parse(bodyText, null, { onDuplicateKey: ({ newValue }) => newValue }) as Body);
      row[name] = stringify(written?.[at]?.[name]);
    });
  }
}
